//! The check that every rewrite passes: the reference parser's reading, comments and directives.

use crate::support::{Folder, loader, read};
use confx::Format::{self, Corn, Moon, Toml, Ucl, Yaml};
use confx::{Editor, NoticeKind, Translator, Writer};

fn editor(format: Format, text: &str) -> Editor {
    loader(format, text).edit().unwrap()
}

fn messages(editor: &Editor) -> Vec<&str> {
    editor.notices().iter().map(|notice| notice.message()).collect()
}

#[test]
fn no_comment_is_left_first_in_a_ucl_list() {
    let mut removal = editor(Ucl, "l = [\n  \"a\",\n  # why b\n  \"b\",\n];\n");
    assert_eq!(removal.unset("l/0").unwrap().text(), "# why b\nl = [\n  \"b\",\n];\n");
    let mut addition = editor(Ucl, "l = [\n  # \"old\",\n];\n");
    assert_eq!(addition.set("l[]", 1).unwrap().text(), "# \"old\",\nl = [\n  1\n];\n");
    // The next item must not inherit the misreading.
    let mut second = editor(Ucl, "l = [\n  # c\n  1,\n  2,\n];\n");
    assert_eq!(second.unset("l/0").unwrap().text(), "# c\nl = [\n  2,\n];\n");
}

#[test]
fn a_difference_elsewhere_ends_only_with_a_word() {
    let error = editor(Yaml, "run: |\n  x").set("b", 1).unwrap_err();
    assert!(error.to_string().contains("end the file with a line break"), "{error}");
    let mut moon = editor(Moon, "a: <<E\nx\nE");
    moon.set("b", 1).unwrap();
    assert!(messages(&moon)[0].contains("needs a line break after the end marker"));
}

#[test]
fn a_string_is_quoted_if_any_reader_would_take_it_for_something_else() {
    for (old, new) in [("yes", "no"), ("0644", "0755")] {
        let mut editor = editor(Yaml, &format!("k: {old}\n"));
        assert_eq!(editor.set_string("k", new).unwrap().text(), format!("k: \"{new}\"\n"));
    }
}

#[test]
fn comments_go_only_with_what_is_replaced_and_are_counted() {
    let mut list = editor(Ucl, "l = [\n  1, # one\n  2, # two\n]; # kept\n");
    assert!(list.set("l", 3).unwrap().text().contains("# kept"));
    assert_eq!(messages(&list), ["2 comments went with the old value"]);
    let tables = "[[t]]\nx = 1 # kept\n\n[[t]]\nx = 2\n";
    let error = editor(Toml, tables).set("t/1", 3).unwrap_err();
    assert!(error.to_string().starts_with("input:2:7: cannot set `t/1`: this comment"), "{error}");
}

#[test]
fn a_directive_stays_first_and_as_it_is_spelt() {
    let mut toml = editor(Toml, "#:schema s.json\n[a]\n");
    assert_eq!(toml.set("b", 1).unwrap().text(), "#:schema s.json\nb = 1\n\n[a]\n");
    let text = "#cloud-config\n# about b\nb: 1\na: 2\n";
    let sorted = Translator::new(Writer::new(Yaml)).sort_keys(true).translate(&loader(Yaml, text));
    assert_eq!(sorted.unwrap().text, "#cloud-config\na: 2\n# about b\nb: 1\n");
    let written = |format, text| Writer::new(format).write(&read(Yaml, text)).unwrap().text;
    assert_eq!(written(Yaml, text), text);
    assert_eq!(written(Corn, "# vim: sw=2\n"), "// vim: sw=2\n{}\n");
    assert_eq!(written(Format::Json, "#!/bin/app\n"), "{}\n");
    let folder =
        Folder::with(&[("a.yaml", "# one\n\na: 1\n"), ("b.yaml", "#cloud-config\nb: 1\n")]);
    for files in ["a.yaml b.yaml", "b.yaml a.yaml"] {
        assert!(folder.run(&format!("merge {files}")).ok().starts_with("#cloud-config\n"));
    }
}

#[test]
fn an_edit_warns_once_of_an_include_that_may_override_it() {
    let folder = Folder::with(&[("a.ucl", "a = 1;\n.include(try=true) \"$LOCAL/o.ucl\"\n")]);
    assert_eq!(folder.run("set a 2 b 3 a.ucl").stderr.matches("has no value").count(), 1);
}

#[test]
fn a_translation_warns_where_the_source_s_parser_reads_otherwise() {
    for (format, text, words) in [(Corn, "{ a = \"x\\n\" }", "libcorn"), (Yaml, "a: no\n", "1.1")] {
        let written = Translator::new(Writer::new(Toml)).translate(&loader(format, text)).unwrap();
        let notice = &written.notices[0];
        assert!(
            notice.kind() == NoticeKind::Warning && notice.message().contains(words),
            "{notice}"
        );
    }
}
