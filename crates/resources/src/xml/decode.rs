//! From the bytes of an XML file to its text.

use std::path::Path;
use std::sync::Arc;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::Cursor;
use crate::Diagnostic;
use crate::diagnostic::{Position, quote};

/// The text, with every line ending in `\n`. The encoding is the one that a byte-order mark shows,
/// or else the one that the file declares, or else UTF-8. Nothing is guessed.
pub(super) fn decode(file: &Arc<Path>, bytes: &[u8]) -> Result<String, Diagnostic> {
    let (encoding, mark) = detect(bytes).map_err(|cause| Position::start_of(file).error(cause))?;
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or_default());
    let (result, _) = decoder.decode_to_string_without_replacement(&bytes[mark..], &mut text, true);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if result != DecoderResult::InputEmpty {
        return Err(Cursor::new(file, &text).advance(text.len()).error(format!(
            "the bytes here are not {}; save the file as UTF-8, or name its encoding in \
             `<?xml version=\"1.0\" encoding=\"...\"?>`",
            encoding.name()
        )));
    }
    Ok(without_declaration(text))
}

/// The encoding, and the length of the byte-order mark.
fn detect(bytes: &[u8]) -> Result<(&'static Encoding, usize), String> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err("UTF-32 is not supported; save the file as UTF-8".into());
        }
        [3, 0, 8, 0, ..] => {
            return Err("this is compiled XML from an APK; only source files can be read".into());
        }
        [1..0x80, 0, ..] => return Ok((UTF_16LE, 0)),
        [0, 1..0x80, ..] => return Ok((UTF_16BE, 0)),
        _ => {}
    }
    if let Some(marked) = Encoding::for_bom(bytes) {
        return Ok(marked);
    }
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(256)]);
    let label = declaration(&head)
        .and_then(|declaration| declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1));
    let Some(label) = label else { return Ok((UTF_8, 0)) };
    let declared = Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or_else(|| format!("unknown encoding {}; save the file as UTF-8", quote(label)))?;
    // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
    Ok((declared.output_encoding(), 0))
}

/// The text up to the end of the XML declaration, if it opens with one.
fn declaration(text: &str) -> Option<&str> {
    text.trim_ascii_start().strip_prefix("<?xml")?.strip_prefix(char::is_whitespace)?;
    Some(&text[..text.find("?>")? + 2])
}

/// Blanks the declaration, which has done its work. The parser would refuse one that follows the
/// empty line that pasting leaves.
fn without_declaration(mut text: String) -> String {
    if let Some(declaration) = declaration(&text) {
        let blank = declaration.replace(|c| c != '\n', " ");
        text.replace_range(..declaration.len(), &blank);
    }
    text
}
