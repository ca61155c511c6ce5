//! The comments with which a source file says where a guideline is broken: `// BAD name`.

/// What starts a comment in code, and in a template or a mapper.
const COMMENT_MARKS: [&str; 2] = ["//", "<!--"];

/// The line of each label, from 1, and the name that follows `BAD`, which is empty if there is none.
pub(crate) fn read<'a>(lines: impl IntoIterator<Item = &'a str>) -> Vec<(u32, &'a str)> {
    let mut labels = Vec::new();
    for (number, line) in (1..).zip(lines) {
        for comment in COMMENT_MARKS.iter().flat_map(|mark| line.split(mark).skip(1)) {
            let mut words = comment.split("-->").next().unwrap_or_default().split_whitespace();
            if let Some("BAD" | "BAD:") = words.next() {
                labels
                    .push((number, words.next().unwrap_or_default().trim_end_matches([':', ',', '.', ';'])));
            }
        }
    }
    labels
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_label_is_the_start_of_a_comment() {
        let text = "a(); // BAD xss: why // BAD ssrf\n//BAD:\txxe\n// not BAD xss\n// BADGE\n<!-- BAD xss-->\n// BAD";
        assert_eq!(super::read(text.lines()), [(1, "xss"), (1, "ssrf"), (2, "xxe"), (5, "xss"), (6, "")]);
    }
}
