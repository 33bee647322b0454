//! mconf for confx.
//!
//! Programs should depend on `confx`, which offers this as its `mconf` feature.

mod departures;
mod evidence;
mod grammar;
mod idiom;
mod lower;
mod outline;
mod slips;
mod strings;
mod write;

use confval::expr::Program;
use confval::syntax::{Evidence, Frontend, Lowering, Review, Shapes, Syntax};
use confval::tree::TreeBuilder;
use confval::{Language, Manner, Result, Separator};
use grammar::{Grammar, Rule};

type Node<'t> = confval::syntax::Node<'t, Rule>;

/// mconf.
pub static MCONF: Language = Language {
    title: "mconf",
    reference: "mconf's Go parser",
    lower: |cx| cx.read(Mconf),
    opaque_spans: |text| confval::syntax::opaque_spans::<Grammar, _>(Rule::skim, text),
    writer: &write::MconfWriter,
    manner: Manner {
        key: write::key,
        in_maps: Separator::Optional(","),
        in_lists: Separator::Between(","),
        idiom: &idiom::IDIOM,
        ..Manner::SPACED
    },
};

#[derive(Clone, Copy)]
struct Mconf;

impl Frontend for Mconf {
    type Parser = Grammar;
    type Rule = Rule;

    fn syntax(self) -> Syntax<Grammar, Rule> {
        grammar::SYNTAX
    }

    fn lower(self, cx: &mut Lowering<'_>, file: Node<'_>) -> Result<Program> {
        lower::file(cx, file)
    }

    fn outline(self, cx: &Lowering<'_>, file: Node<'_>, tree: &mut TreeBuilder) {
        self.assemble(cx, file, tree);
    }

    fn review(self, cx: &mut Review<'_, '_>, file: Node<'_>) {
        departures::file(cx, file);
    }

    fn weigh(self, cx: &Lowering<'_>, file: Node<'_>, evidence: &mut Evidence) {
        evidence::weigh(cx, file, evidence);
    }
}

/// The value of a word that is not a string.
fn keyword(word: &str) -> Option<confval::Kind> {
    match word {
        "true" | "yes" | "on" => Some(confval::Kind::Bool(true)),
        "false" | "no" | "off" => Some(confval::Kind::Bool(false)),
        "null" => Some(confval::Kind::Null),
        _ => None,
    }
}

/// Whether the reference parser takes `c` for a letter: it knows only the Latin script.
fn is_latin(c: char) -> bool {
    c.is_ascii_alphabetic() || (matches!(c, 'ª' | 'º' | 'À'..='ʸ' | 'Ḁ'..='ỿ') && c.is_alphabetic())
}
