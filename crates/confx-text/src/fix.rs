//! Applying the spellings that a strict read suggests, where the value stays the same.

use crate::File;
use crate::splice::Splice;
use confval::{Input, Language, ReadOptions, Result, Value};

/// One fix may uncover another, but not for long.
const MOST_ROUNDS: usize = 8;
/// How many times the file is read to find the fixes that are safe, in each round.
const MOST_TRIALS: usize = 64;

impl File<'_> {
    /// The file's bytes with every safe fix applied. `rivals` are as for [`File::format`].
    pub fn fix(&self, rivals: &[(&str, &Language)]) -> Result<Vec<u8>> {
        let value = self.read_as(self.language, &self.input.bytes)?.value;
        let mut input = self.input.clone();
        for _ in 0..MOST_ROUNDS {
            let file = File { input: &input, ..*self };
            let fixes = file.safe(file.fixes()?, &value);
            if fixes.is_empty() {
                break;
            }
            input = Input { bytes: file.spliced(fixes), ..input };
        }
        self.check_alike(&input.bytes, rivals).map(|()| input.bytes)
    }

    /// The suggested fixes, but for any that overlaps an earlier one.
    fn fixes(&self) -> Result<Vec<Splice>> {
        let (source, options) =
            (self.source()?, ReadOptions { strict: true, ..self.options.clone() });
        // Only parsing gives them all, however many; and only evaluation gives some.
        let (_, mut notices) = self.language.parse(&source, &options)?;
        notices.extend(self.language.read(&source, &options, self.host)?.notices);
        let fixes =
            notices.iter().filter_map(|notice| notice.fix()).filter(|(at, _)| at.is_in(&source));
        let changes = fixes.filter(|(replaced, text)| replaced.text() != *text);
        let mut fixes: Vec<Splice> =
            changes.map(|(replaced, text)| Splice(replaced.range(), text.into())).collect();
        fixes.sort_by_key(|Splice(span, _)| span.start);
        fixes.dedup_by(|Splice(later, _), Splice(earlier, _)| later.start <= earlier.end);
        Ok(fixes)
    }

    /// Those of `fixes` after which the file still reads as `value`, found by halving.
    fn safe(&self, fixes: Vec<Splice>, value: &Value) -> Vec<Splice> {
        let (mut kept, mut untried) = (Vec::new(), vec![&fixes[..]]);
        for _ in 0..MOST_TRIALS {
            let Some(some) = untried.pop().filter(|some| !some.is_empty()) else { break };
            let together = [&kept[..], some].concat();
            let read = self.read_as(self.language, &self.spliced(together.clone()));
            if read.is_ok_and(|read| read.value == *value) {
                kept = together;
            } else if some.len() > 1 {
                let (first, second) = some.split_at(some.len() / 2);
                untried.extend([second, first]);
            }
        }
        kept
    }
}
