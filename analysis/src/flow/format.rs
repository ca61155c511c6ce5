//! Splits constant format strings into their pieces.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Printf,
    Message,
}

impl Syntax {
    /// `None` for a format that is malformed or beyond what is understood here.
    pub(crate) fn split(self, format: &str) -> Option<Vec<Piece<'_>>> {
        match self {
            Self::Printf => printf(format),
            Self::Message => message(format),
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Piece<'a> {
    Literal(&'a str),
    /// The text of the argument at this position.
    Argument(i32),
    /// A number, a date or a boolean.
    Number,
}

/// A format of `java.util.Formatter`.
fn printf(mut format: &str) -> Option<Vec<Piece<'_>>> {
    let mut pieces = Vec::new();
    let (mut next, mut last) = (0, 0);
    while let Some((literal, rest)) = format.split_once('%') {
        pieces.push(Piece::Literal(literal));
        let end = rest.find(|c: char| c.is_ascii_alphabetic() || c == '%')?;
        let (options, conversion) = (&rest[..end], rest.as_bytes()[end].to_ascii_lowercase());
        format = rest.get(end + if conversion == b't' { 2 } else { 1 }..)?;
        if let b'%' | b'n' = conversion {
            pieces.push(Piece::Literal(if conversion == b'%' { "%" } else { "\n" }));
            continue;
        }
        match options.split_once('$') {
            Some((position, _)) => last = position.parse::<i32>().ok()?.checked_sub(1)?,
            None if options.contains('<') => {}
            None => (last, next) = (next, next + 1),
        }
        pieces.push(if let b's' | b'c' = conversion { Piece::Argument(last) } else { Piece::Number });
    }
    pieces.push(Piece::Literal(format));
    Some(pieces)
}

/// A format of `java.text.MessageFormat` whose elements are all plain `{n}`.
fn message(mut format: &str) -> Option<Vec<Piece<'_>>> {
    let mut pieces = Vec::new();
    let mut is_quoted = false;
    while let Some(start) = format.find(|c| c == '\'' || c == '{' && !is_quoted) {
        let (literal, rest) = format.split_at(start);
        pieces.push(Piece::Literal(literal));
        if let Some(after) = rest.strip_prefix("''") {
            pieces.push(Piece::Literal("'"));
            format = after;
        } else if let Some(after) = rest.strip_prefix('\'') {
            is_quoted = !is_quoted;
            format = after;
        } else {
            let (position, after) = rest[1..].split_once('}')?;
            pieces.push(Piece::Argument(position.parse().ok()?));
            format = after;
        }
    }
    pieces.push(Piece::Literal(format));
    Some(pieces)
}

#[cfg(test)]
mod tests {
    use super::Piece::{Argument, Literal, Number};
    use super::{message, printf};

    #[test]
    fn printf_follows_explicit_and_relative_positions() {
        let mut pieces = printf("%2$s %<5s%d%%%tY!").unwrap();
        pieces.retain(|piece| *piece != Literal(""));
        assert_eq!(
            pieces,
            [Argument(1), Literal(" "), Argument(1), Number, Literal("%"), Number, Literal("!")]
        );
    }

    #[test]
    fn message_honours_quotes_and_gives_up_on_styles() {
        let mut pieces = message("''{1}'{0}'").unwrap();
        pieces.retain(|piece| *piece != Literal(""));
        assert_eq!(pieces, [Literal("'"), Argument(1), Literal("{0}")]);
        assert_eq!(message("{0,number}"), None);
    }
}
