//! Files that are packed with gzip.

use std::borrow::Cow;
use std::io::Read;

use flate2::bufread::MultiGzDecoder;

use crate::{ParseError, ParseErrorKind, limits};

/// The content of a gzip file, or the bytes as they are if they are not gzip.
///
/// # Errors
/// If the file is cut off or damaged, with the line that was reached, or if it unpacks to more
/// than 256 MiB.
pub fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>, ParseError> {
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(bytes.into());
    }
    let (mut content, most) = (Vec::new(), limits::UNPACKED_MIB << 20);
    let kind = match MultiGzDecoder::new(bytes).take(most as u64 + 1).read_to_end(&mut content) {
        Ok(size) if size <= most => return Ok(content.into()),
        Ok(_) => return Err(ParseErrorKind::Unpacked(limits::UNPACKED_MIB).at(0..0).locate(b"")),
        Err(error) if error.kind() == std::io::ErrorKind::UnexpectedEof => {
            ParseErrorKind::CutShort("the end of its gzip stream")
        }
        Err(error) => ParseErrorKind::Gzip(error.to_string()),
    };
    Err(kind.at(content.len()..content.len()).locate(&content))
}
