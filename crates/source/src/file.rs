//! Reading a file and decoding it to text.
//!
//! However the file was saved, the text is UTF-8 with `\n` line ends and the same line numbers.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The size of the largest source file.
pub const MAX_SOURCE_BYTES: u64 = 100 << 20;

/// Why a file could not be read.
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("it is larger than the limit of {} MiB", MAX_SOURCE_BYTES >> 20)]
    TooLarge,
}

/// Reads a source file, which may be a pipe, up to the size limit.
pub fn read(path: &Path) -> Result<Vec<u8>, ReadError> {
    let file = File::open(path)?;
    if file.metadata()?.len() > MAX_SOURCE_BYTES {
        return Err(ReadError::TooLarge);
    }
    let mut bytes = Vec::new();
    if file.take(MAX_SOURCE_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_SOURCE_BYTES {
        return Err(ReadError::TooLarge);
    }
    Ok(bytes)
}

/// A program's text, and the name that messages call it by.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    /// Decodes UTF-8 or UTF-16. Bytes that are not UTF-8 are taken as Windows-1252, which
    /// includes Latin-1. A `#!` line is left empty.
    pub fn decode(name: &str, bytes: &[u8]) -> Source {
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((unmarked_encoding(bytes), 0));
        let bytes = &bytes[mark..];
        let mut text = String::with_capacity(bytes.len());
        if encoding == UTF_8 {
            for chunk in bytes.utf8_chunks() {
                text += chunk.valid();
                text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
            }
        } else {
            text += &encoding.decode_without_bom_handling(bytes).0;
        }
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        if text.starts_with("#!") {
            text.drain(..text.find('\n').unwrap_or(text.len()));
        }
        Source {
            name: name.to_owned(),
            text,
        }
    }

    /// The line and column of a byte offset, both counted from 1.
    pub fn position(&self, offset: u32) -> (usize, usize) {
        let before = &self.text[..self.text.floor_char_boundary(offset as usize)];
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        (
            before.matches('\n').count() + 1,
            before[line_start..].chars().count() + 1,
        )
    }
}

/// Programs are mostly ASCII, so UTF-16 shows as a zero in most of the even or the odd bytes.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(256)];
    let mostly_zero = |start: usize| {
        let half = sample.iter().skip(start).step_by(2);
        half.filter(|&&byte| byte == 0).count() * 4 > sample.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ => UTF_8,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(bytes: &[u8]) -> String {
        Source::decode("test", bytes).text
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let original = "λx.x -- café\ny";
        let units = || original.encode_utf16();
        let little: Vec<u8> = units().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = units().flat_map(u16::to_be_bytes).collect();
        for bytes in [
            [b"\xef\xbb\xbf", original.as_bytes()].concat(),
            [b"\xff\xfe", &little[..]].concat(),
            [b"\xfe\xff", &big[..]].concat(),
            little,
            big,
            b"\xce\xbbx.x -- caf\xe9\r\ny".to_vec(),
            original.replace('\n', "\r").into_bytes(),
        ] {
            assert_eq!(text(&bytes), original);
        }
    }

    #[test]
    fn a_script_line_keeps_the_line_numbers() {
        let source = Source::decode("test", "#!/usr/bin/env lamella\nλx.y".as_bytes());
        assert_eq!(source.text, "\nλx.y");
        assert_eq!(source.position(5), (2, 4));
    }
}
