//! Constant folding of the JVM's integers and strings.

use jarward_ir::{BinaryOp, Numeric, Symbol};

/// An operation on `int`s or `long`s; the caller cuts the result of the former to size.
pub(super) fn binary(op: BinaryOp, numeric: Numeric, left: i64, right: i64) -> Option<i64> {
    let is_long = numeric == Numeric::Long;
    let shift = right as u32 & if is_long { 63 } else { 31 };
    Some(match op {
        BinaryOp::Add => left.wrapping_add(right),
        BinaryOp::Sub => left.wrapping_sub(right),
        BinaryOp::Mul => left.wrapping_mul(right),
        BinaryOp::Div => left.checked_div(right)?,
        BinaryOp::Rem => left.checked_rem(right)?,
        BinaryOp::And => left & right,
        BinaryOp::Or => left | right,
        BinaryOp::Xor => left ^ right,
        BinaryOp::Shl => left << shift,
        BinaryOp::Shr => left >> shift,
        BinaryOp::Ushr if is_long => (left as u64 >> shift) as i64,
        BinaryOp::Ushr => i64::from(left as u32 >> shift),
        BinaryOp::Compare => left.cmp(&right) as i64,
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Folded {
    Int(i32),
    Text(Symbol),
}

/// A method of `String` on constants. Only ASCII is folded, where bytes are characters.
pub(super) fn string_method(name: &str, arguments: &[Folded]) -> Option<Folded> {
    use Folded::{Int, Text};
    let [Text(text), rest @ ..] = arguments else { return None };
    if !arguments.iter().all(|argument| !matches!(argument, Text(text) if !text.is_ascii())) {
        return None;
    }
    let index = |position: &i32| usize::try_from(*position).ok();
    let new = |text: &str| Text(Symbol::new(text));
    Some(match (name, rest) {
        ("length", []) => Int(text.len() as i32),
        ("isEmpty", []) => Int(text.is_empty().into()),
        ("charAt", [Int(position)]) => Int((*text.as_bytes().get(index(position)?)?).into()),
        ("hashCode", []) => {
            Int(text.bytes().fold(0, |hash: i32, byte| hash.wrapping_mul(31).wrapping_add(byte.into())))
        }
        ("equals", [Text(other)]) => Int((text == other).into()),
        ("equalsIgnoreCase", [Text(other)]) => Int(text.eq_ignore_ascii_case(other).into()),
        ("startsWith", [Text(prefix)]) => Int(text.starts_with(prefix.as_str()).into()),
        ("concat", [Text(other)]) => new(&[text.as_str(), other].concat()),
        ("substring", [Int(start)]) => new(text.get(index(start)?..)?),
        ("substring", [Int(start), Int(end)]) => new(text.get(index(start)?..index(end)?)?),
        ("trim", []) => new(text.trim_matches(|c| c <= ' ')),
        ("toLowerCase", []) => new(&text.to_ascii_lowercase()),
        ("toUpperCase", []) => new(&text.to_ascii_uppercase()),
        _ => return None,
    })
}
