//! One quick pass that refuses what would cost the parser more than linear time or memory: entities
//! that multiply, and floods of attributes or namespaces.

use rustc_hash::FxHashSet;

use crate::limits::{ATTRIBUTES, DECLARATIONS, XML_BYTES};

/// On refusal, gives the byte offset and the cause.
pub(super) fn screen(text: &str) -> Result<(), (usize, String)> {
    let mut prefixes = FxHashSet::default();
    let mut entities = 0;
    let mut expanded = text.len() as u64;
    let mut offset = 0;
    while let Some(skipped) = text[offset..].find('<') {
        let start = offset + skipped;
        let rest = &text[start..];
        let opaque = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        if let Some((open, close)) = opaque.into_iter().find(|(open, _)| rest.starts_with(open)) {
            let body = start + open.len();
            offset = text[body..].find(close).map_or(text.len(), |length| body + length);
            continue;
        }
        let is_entity = rest.starts_with("<!ENTITY");
        let refuse = |cause| Err((start, cause));
        offset += skipped + 1;
        let mut count = 0;
        while let Some((before, value)) = next_quoted(&text[offset..]) {
            offset += before.len() + value.len() + 2;
            count += 1;
            if is_entity {
                entities += 1;
                expanded += expansion(text, before, value).map_err(|cause| (start, cause))?;
            } else if let Some((_, prefix)) = before.split_once("xmlns:") {
                prefixes.insert(prefix.trim_end_matches(['=', ' ', '\t', '\n']));
            }
            if count > ATTRIBUTES {
                return refuse(format!("more than the limit of {ATTRIBUTES} attributes"));
            } else if prefixes.len() > DECLARATIONS {
                return refuse(format!("more than the limit of {DECLARATIONS} namespace prefixes"));
            } else if entities > DECLARATIONS {
                return refuse(format!("more than the limit of {DECLARATIONS} entities"));
            } else if is_entity && expanded > XML_BYTES {
                let limit = XML_BYTES >> 20;
                return refuse(format!("entity expansion passes the limit of {limit} MiB"));
            }
        }
    }
    Ok(())
}

/// The next quoted value of a tag, and the text before it.
fn next_quoted(tag: &str) -> Option<(&str, &str)> {
    let (before, rest) = tag.split_at(tag.find(['"', '\'', '<', '>'])?);
    let quote = rest.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    Some((before, rest[1..].split_once(quote)?.0))
}

/// The bytes that an entity adds to `text`. Those of plain text are in real use, for a product's
/// name in strings; all others are refused.
fn expansion(text: &str, head: &str, value: &str) -> Result<u64, String> {
    const HARMLESS: [&str; 6] = ["#", "amp;", "lt;", "gt;", "quot;", "apos;"];
    let mut words = head.split_whitespace().skip(1).filter(|word| *word != "%");
    let name = words.next().unwrap_or_default();
    if words.next().is_some() {
        return Err("an external entity is never read".into());
    }
    let mut references = value.split('&').skip(1);
    if value.contains('<') || references.any(|it| !HARMLESS.iter().any(|ok| it.starts_with(ok))) {
        return Err("entity expansion is limited to plain text, without markup or entities".into());
    }
    Ok(text.matches(&format!("&{name};")).count() as u64 * value.len() as u64)
}
