//! Refusing aliases that would grow past the limit, before anything follows them.
//!
//! The evaluator pays for each copy that it makes. But lowering follows an alias too, where it is a
//! key or is merged, and so does serde_yaml in a strict read.

use super::node::{Content, Stream};
use confval::syntax::Lowering;
use confval::{Growth, Result, Size};

pub(super) fn check(cx: &Lowering<'_>, stream: &Stream<'_>) -> Result<()> {
    let mut is_key = vec![false; stream.nodes.len()];
    // The size of all the nodes before each, with the aliases among them expanded.
    let mut before = vec![Size::default()];
    let (mut total, mut growth) = (Size::default(), Growth::default());
    for (index, node) in stream.nodes.iter().enumerate() {
        total += match &node.content {
            Content::Scalar(text, _) => {
                Size { values: usize::from(!is_key[index]), bytes: text.len() }
            }
            Content::List => Size { values: 1, bytes: 0 },
            Content::Map => {
                stream.entries(index).for_each(|(key, _)| is_key[key] = true);
                Size { values: 1, bytes: 0 }
            }
            &Content::Alias(target) => {
                let (start, end) = (before[target], before[target + stream.nodes[target].size]);
                let size =
                    Size { values: end.values - start.values, bytes: end.bytes - start.bytes };
                growth
                    .add(size, cx.limits())
                    .map_err(|error| error.at(cx.origin(node.span.clone())))?;
                size
            }
        };
        before.push(total);
    }
    Ok(())
}
