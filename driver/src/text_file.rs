//! Reads text as editors save it: with or without a byte-order mark, UTF-8 or UTF-16, any line ending.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, anyhow};

/// The text of a file, with `\n` ending its lines. Any other encoding is an error, not a guess.
pub(crate) fn read(path: &Path) -> Result<String> {
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    decode(&bytes).map_err(|lossy| {
        let line = lossy.chars().take_while(|&c| c != char::REPLACEMENT_CHARACTER).filter(|&c| c == '\n');
        anyhow!(
            "{}:{}: the text is not UTF-8 or UTF-16; save the file as UTF-8",
            path.display(),
            line.count() + 1
        )
    })
}

/// For text that is only shown: what cannot be decoded becomes a replacement character.
pub(crate) fn read_lossy(path: &Path) -> Option<String> {
    Some(decode(&fs::read(path).ok()?).unwrap_or_else(|lossy| lossy))
}

/// The error is the text with replacement characters.
fn decode(bytes: &[u8]) -> Result<String, String> {
    let (text, exact) = match bytes {
        // Without a mark, UTF-16 shows in the zero byte of a first character that is ASCII.
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => (String::from_utf8_lossy(bytes).into_owned(), str::from_utf8(bytes).is_ok()),
    };
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    if exact && !text.starts_with('\0') { Ok(text) } else { Err(text) }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, bool) {
    let (pairs, odd) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    (String::from_utf16_lossy(&units), odd.is_empty() && String::from_utf16(&units).is_ok())
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_way_to_save_a_text_reads_alike() {
        for mark in ["", "\u{feff}"] {
            for ending in ["\n", "\r\n", "\r"] {
                let text = format!("{mark}a = \"é𝄞\"{ending}b{ending}");
                let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
                let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
                for bytes in [text.as_bytes(), &little, &big] {
                    assert_eq!(decode(bytes).as_deref(), Ok("a = \"é𝄞\"\nb\n"), "{bytes:?}");
                }
            }
        }
    }

    #[test]
    fn other_encodings_are_not_guessed() {
        assert_eq!(decode(b"caf\xe9"), Err("caf\u{fffd}".to_owned()));
        assert!(decode(b"\xff\xfe\0\0a\0\0\0").is_err());
        assert!(decode(b"\xff\xfea\0b").is_err());
    }
}
