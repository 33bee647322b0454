//! Comments travel with their entries.

use crate::support::{Folder, read};
use confx::{Format, Value, Writer};

const SOURCES: [(Format, &str); 6] = [
    (
        Format::Corn,
        "// heading\nlet {\n  // above\n  $one = 1\n} in {\n  m.a = $one // after\n  m.l = [\n    0\n    // item\n    1\n  ]\n}",
    ),
    (Format::Moon, "# heading\n\nm: {\n  # above\n  a: 1 # after\n  l: [0\n  # item\n  1]\n}"),
    (
        Format::Mconf,
        "# heading\n{\n  m = {\n    # above\n    a = 1, # after\n    l = [0,\n    # item\n    1]\n  }\n}",
    ),
    (
        Format::Ucl,
        "/*\n * heading\n */\n\nm {\n  // above\n  a = 1; /* after */\n  l = [0,\n  # item\n  1]\n}",
    ),
    (Format::Confl, "# heading\n\nm {\n  // above\n  a = 1 // after\n  l = [0,\n  # item\n  1]\n}"),
    (
        Format::Sconf,
        "# heading\n\nm:\n\t# above\n\t# after\n\ta: 1\n\tl:\n\t\t- 0\n\t\t# item\n\t\t- 1\n",
    ),
];

fn lines(root: &Value, path: &str) -> Vec<String> {
    let comments = root.get(path).unwrap().comments();
    comments.above.iter().chain(&comments.after).cloned().collect()
}

#[test]
fn from_every_language_to_every_other() {
    for (from, text) in SOURCES {
        for (to, _) in SOURCES {
            let written = Writer::new(to).write(&read(from, text)).unwrap().text;
            let back = read(to, &written);
            let found = [".", "m", "m/a", "m/l", "m/l/1"].map(|path| lines(&back, path).join("+"));
            assert_eq!(
                found,
                ["heading", "", "above+after", "", "item"],
                "{from} to {to}:\n{written}"
            );
        }
    }
}

#[test]
fn a_comment_at_a_line_s_end_goes_to_the_entry_that_ends_or_opens_there() {
    let value =
        read(Format::Ucl, "a = 1; b { c = 2 } # of b\nd { # of d\n  e = 3\n  # closing\n}\n");
    assert_eq!(
        ["a", "b", "b/c", "d", "d/e"].map(|path| lines(&value, path).concat()),
        ["", "of b", "", "of d", ""]
    );
    assert_eq!(value.get("d").unwrap().comments().closing, ["closing"]);
}

#[test]
fn a_reference_does_not_repeat_its_target_s_comment() {
    let value = read(Format::Moon, "x: 0\n# of a\na: 1\nb: @a\n");
    assert_eq!((lines(&value, "a").len(), lines(&value, "b").len()), (1, 0));
}

#[test]
fn they_can_be_dropped() {
    let folder = Folder::with(&[("a.moon", "# heading\n\na: 1 # after\n")]);
    assert_eq!(folder.run("to toml a.moon").ok(), "# heading\n\na = 1 # after\n");
    assert_eq!(folder.run("to toml --no-comments a.moon").ok(), "a = 1\n");
}

#[test]
fn those_of_what_leaves_no_value_move_to_an_entry_or_stay_in_their_block() {
    let value = read(
        Format::Ucl,
        "a = 1;\n# of a macro\n.priority 0\nb {\n  c = 1;\n  # last\n  .try_include \"none\"\n}\n",
    );
    assert_eq!(lines(&value, "b"), ["of a macro"]);
    assert_eq!(value.get("b").unwrap().comments().closing, ["last"]);

    let text =
        "let {\n// of x\n$xx = 1\n// of y\n$yy = $xx\n// unused\n$zz = 2\n} in { a = 0 b = $yy }";
    let value = read(Format::Corn, text);
    assert_eq!(
        (lines(&value, "a").join("+"), lines(&value, "b").join("+")),
        ("unused".into(), "of x+of y".into())
    );
}
