/** @import { Format, Target } from "confx" */
/** @import { Options } from "./options.js" */
/** @import { Mode } from "./work.js" */

/**
 * @typedef {object} Example
 * @property {string} title
 * @property {Format} [from] Without it, the format is detected.
 * @property {Mode} mode
 * @property {Target} to
 * @property {(keyof Options)[]} [options] The boxes to turn on.
 * @property {string} text
 */

/** @type {Example[]} */
export const EXAMPLES = [
  {
    title: "Corn to mconf, with its variables",
    mode: "translate",
    to: "mconf",
    text: `// A web shop. Try "to" for its plain value.
let {
    $domain = "example.com"
    $retry = { times = 3 backoff = 1.5 }
} in {
    name = "shop"
    url = "https://shop.$domain"

    // Orders are kept here.
    db = {
        host = "db.$domain"
        port = 5432 // the usual one
        retry = $retry
    }

    cache.bytes = 64_000_000
    cache.retry = $retry
    debug = false
}
`,
  },
  {
    title: "YAML anchors to Corn",
    mode: "translate",
    to: "corn",
    text: `# What every job shares.
defaults: &job
  image: builder:2
  minutes: 10

jobs:
  test:
    <<: *job
    run: [make, check]

  # Only on a tag.
  release:
    <<: *job
    minutes: 45 # signing is slow
`,
  },
  {
    title: "mconf's environment to Corn",
    mode: "translate",
    to: "corn",
    text: `# No value from the environment is ever written.

$host = $API_HOST ? "localhost"

api = {
  url = "https://\${host}/v2"
  token = $API_TOKEN
  verify = true
}
`,
  },
  {
    title: "UCL to YAML",
    mode: "to",
    to: "yaml",
    text: `# Numbers have units, and a repeated key is a list.
max_message = 25mb;
timeout = 1.5min;

upstream {
    server = "10.0.0.1:25";
    server = "10.0.0.2:25"; # the spare
    keepalive = yes;
}

greeting = <<EOD
Welcome.
Mail is scanned before delivery.
EOD
`,
  },
  {
    title: "Moon to TOML",
    mode: "to",
    to: "toml",
    text: `# Two copies, every night.

@disk: {path: /var/backups; keep: 14}

name: nightly
compress: true
targets: [
    @disk
    {path: /mnt/offsite; keep: 90}
]
`,
  },
  {
    title: "sconf to JSONC",
    mode: "to",
    to: "jsonc",
    text: `# Tabs give the structure, and nothing is quoted.
Hostname: mail.example.com
Listeners:
\tpublic:
\t\tIPs:
\t\t\t- 192.0.2.10
\t\t\t- 2001:db8::10
\t\t# For other servers.
\t\tSMTP:
\t\t\tEnabled: true
`,
  },
  {
    title: "JSON to UCL, for rspamd",
    mode: "to",
    to: "ucl",
    options: ["dropNulls", "liveVariables", "repeatKeys"],
    text: `{
  "pidfile": "$RUNDIR/rspamd.pid",
  "proxy": null,
  "worker": [
    {"type": "normal", "count": 4},
    {"type": "controller", "static_dir": "$WWWDIR"}
  ]
}
`,
  },
  {
    title: "An untidy file to format",
    mode: "to",
    to: "json",
    text: `// Press Format. Only white space changes.
let{$accent="#e0a030"}in{
bar={height=32
      position="top"


  colours=[$accent   "#202428"]}
        clock.format="%H:%M"   // no seconds
}
`,
  },
  {
    title: "Every mistake at once",
    from: "corn",
    mode: "to",
    to: "json",
    text: `// Point at an underline, or choose a line in the list.
let {
    $margin = 8
} in {
    position = top
    margin.left = $margin
    margin.right = $margni
    height = 32
    autohide = True
}
`,
  },
  {
    title: "A strict look at UCL",
    mode: "to",
    to: "json",
    options: ["strict"],
    text: `# The strict option reports likely mistakes,
# and what libucl rejects.
listen = ::1;
pattern = "/\\.example$/";
enabled = true;
`,
  },
];
