//! What is written as UCL means the same to the program that reads it, with its own variables.

use crate::support::{Folder, loader, read, shown};
use confx::Format::{Corn, Json, Ucl};
use confx::{Value, Writer};

fn with_vars(text: &str, vars: &[(&str, &str)]) -> Value {
    let loader =
        vars.iter().fold(loader(Ucl, text), |loader, (name, value)| loader.var(name, value));
    loader.comments(true).read().unwrap_or_else(|error| panic!("{error}\n{text}")).into_value()
}

fn written(writer: Writer, json: &str) -> String {
    writer.write(&read(Json, json)).unwrap().text
}

#[test]
fn an_unsupplied_variable_stays_live_and_a_plain_dollar_plain() {
    for (text, wanted) in [
        (r#"a = "${ABI}/x""#, "a = \"${ABI}/x\";\n"),
        ("a = pkg/$ABI", "a = \"pkg/$ABI\";\n"),
        ("a = <<X\n$ABI\ny\nX\n", "a = <<EOD\n$ABI\ny\nEOD\n"),
        (r#""$ABI" = ["$ABI", '$ABI']"#, "\"$ABI\" = [\"$ABI\", '$ABI'];\n"),
        (r#"a = "\u0024ABI"; b = \$ABI"#, "a = '$ABI';\nb = '$ABI';\n"),
        (r#"a = "$$ABI $ABI"; b = "$$ABI""#, "a = \"$$ABI $ABI\";\nb = '$$ABI';\n"),
        (r#"a = "$SET $$ABI""#, "a = 'set $ABI';\n"),
        (r#"a = "$SET 5$$ $ABI""#, "a = \"set 5$ $ABI\";\n"),
    ] {
        let output = Writer::new(Ucl).write(&with_vars(text, &[("SET", "set")])).unwrap();
        assert_eq!((output.text.as_str(), output.notices.len()), (wanted, 0));
    }
    let from_corn = Writer::new(Ucl).write(&read(Corn, r#"{ a = "echo $x" }"#)).unwrap();
    assert_eq!(from_corn.text, "a = 'echo $x';\n");
}

#[test]
fn every_mixture_gives_the_program_the_same_text() {
    let pieces =
        ["$SET", "${COST}", "$LATE", "${LATE}", "$$", "$", "LATE", " ", "'", "\\n", "\\\\"];
    let (early, late) = ([("SET", "x"), ("COST", "$LATE$")], ("LATE", "late"));
    let mut text = String::new();
    for number in 0..pieces.len().pow(3) {
        let piece = |place: u32| pieces[number / pieces.len().pow(place) % pieces.len()];
        text += &format!("k{number} = \"{}{}{}\";\n", piece(0), piece(1), piece(2));
    }
    let all = [early[0], early[1], late];
    for compact in [false, true] {
        let output = Writer::new(Ucl).compact(compact).write(&with_vars(&text, &early)).unwrap();
        assert_eq!(with_vars(&output.text, &all), with_vars(&text, &all));
    }
}

#[test]
fn a_plain_dollar_beside_a_live_variable_warns() {
    let value = with_vars(r#"a = "$SET $$HOME $ABI""#, &[("SET", "x")]);
    let output = Writer::new(Ucl).write(&value).unwrap();
    assert_eq!(output.text, "a = \"x $$HOME $ABI\";\n");
    assert!(output.notices[0].message().contains("only where that variable is supplied"));
}

#[test]
fn variables_stay_live_through_inheritance_includes_and_layers() {
    let folder = Folder::with(&[
        (
            "a.ucl",
            "d { u = \"$A\"; r = \"$A\"; }\ne { .inherit \"d\" }\n.include(duplicate = merge) \"b.ucl\"",
        ),
        ("b.ucl", "e { v = \"$B\"; }"),
        ("c.json", r#"{"d": {"r": "$A"}}"#),
    ]);
    assert_eq!(
        folder.run("merge --compact a.ucl c.json").ok(),
        "d { u = \"$A\"; r = '$A'; } e { u = \"$A\"; r = \"$A\"; v = \"$B\"; }\n"
    );
    assert_eq!(folder.run("get e/v a.ucl").ok(), "\"$B\"\n");
}

#[test]
fn live_variables_lets_each_one_expand() {
    assert_eq!(
        written(Writer::new(Ucl).live_variables(true), r#"{"a": "h/${ABI}", "b": "$A\n$B"}"#),
        "a = \"h/${ABI}\";\nb = <<EOD\n$A\n$B\nEOD\n"
    );
}

#[test]
fn a_script_is_written_on_its_own_lines() {
    for (json, wanted) in [
        (r#"{"a": "cd $HOME\necho 'hi'\n"}"#, "a = 'cd $HOME\necho \\'hi\\'\n';\n"),
        (r#"{"a": "ls \\\n $(pwd)"}"#, "a = <<EOD\nls \\\n $(pwd)\nEOD\n"),
        (r#"{"a": ["x\ny"]}"#, "a = [\n    <<EOD\nx\ny\nEOD,\n];\n"),
        (r#"{"a": "EOD END\nTEXT"}"#, "a = 'EOD END\nTEXT';\n"),
        // Single quotes would join these lines, and a here-document expand the variable.
        (r#"{"a": "ls \\\n $HOME"}"#, "a = \"ls \\\\\\n \\u0024HOME\";\n"),
    ] {
        assert_eq!(written(Writer::new(Ucl), json), wanted);
        assert_eq!(with_vars(wanted, &[("HOME", "/")]), read(Json, json));
        assert_eq!(written(Writer::new(Ucl).compact(true), json).lines().count(), 1);
    }
}

#[test]
fn repeat_keys_writes_each_list_of_maps_as_its_key_repeated() {
    let writer = || Writer::new(Ucl).repeat_keys(true);
    assert_eq!(
        written(writer().compact(true), r#"{"w": [{"v": [{}]}, {}], "l": [{}, 1], "e": []}"#),
        "w { v {} } w {} l = [{}, 1]; e = [];\n"
    );
    let text = writer().write(&read(Ucl, "# why\nw = [{ n = 1 }, { n = 2 }]")).unwrap().text;
    assert!(text.starts_with("# why\nw {"), "{text}");
    assert_eq!(shown(&read(Ucl, &text)), "{'w': [{'n': 1}, {'n': 2}]}");
}
