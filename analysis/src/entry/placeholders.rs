//! Text with `${...}` in it, as Spring, MyBatis and Struts write it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Piece<'a> {
    Text(&'a str),
    /// What stands between the braces.
    Expression(&'a str),
}

/// An expression that is not closed is text.
pub(super) fn pieces(mut text: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    while let Some((before, rest)) = text.split_once("${")
        && let Some((expression, after)) = rest.split_once('}')
    {
        pieces.extend([Piece::Text(before), Piece::Expression(expression.trim())]);
        text = after;
    }
    pieces.push(Piece::Text(text));
    pieces.retain(|piece| *piece != Piece::Text(""));
    pieces
}

#[cfg(test)]
mod tests {
    use super::Piece::{Expression, Text};

    #[test]
    fn expressions_are_cut_out() {
        assert_eq!(
            super::pieces("${a}${ b.c } = #{d} ${e"),
            [Expression("a"), Expression("b.c"), Text(" = #{d} ${e")]
        );
    }
}
