//! The language server, as an editor meets it: the real binary, over its standard streams.

mod client;
mod completion;
mod diagnostics;
mod protocol;
mod reading;
mod variables;

/// A bar whose modules are told apart by their `type`.
const BAR: &str = r##"{
  "additionalProperties": false,
  "properties": {
    "position": {"description": "The edge of the screen.", "enum": ["top", "bottom"], "default": "top"},
    "height": {"type": "integer", "maximum": 100},
    "margin": {"type": "object", "properties": {"left": {"type": "integer"}, "auto": {"type": "boolean"}}},
    "end": {"type": "array", "items": {"$ref": "#/$defs/module"}}
  },
  "$defs": {"module": {"oneOf": [
    {"type": "object", "required": ["type"], "properties": {
      "format": {"description": "How the time is shown.", "type": "string"}, "type": {"const": "clock"}}},
    {"type": "object", "required": ["type", "icons"], "properties": {
      "icons": {"type": "boolean"}, "type": {"const": "tray"}}}
  ]}}
}"##;

/// A project in which every file called `bar` has that schema.
const WITH_SCHEMA: [(&str, &str); 2] =
    [(".confx.toml", "[[files]]\nmatch = 'bar.*'\nschema = 'schema.json'\n"), ("schema.json", BAR)];
