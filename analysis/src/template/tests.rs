//! Whatever a file holds, a parser ends, keeps its tree shallow, and loses no value in silence.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Action, Expr, Node, Template, parse};
use crate::description::Syntax::{self, Facelets, Freemarker, Jsp, Thymeleaf, Velocity};

const SYNTAXES: [Syntax; 5] = [Thymeleaf, Freemarker, Velocity, Jsp, Facelets];

/// Pieces of all the languages, and of none.
const PIECES: &str = "${ #{ *{ @{ ~{ } { ( ) [ ] [[ ]] [( )] < > </ /> <% <%= <%! <%@ %> <%-- ' \" \\ | __ ? ! : :: . , ; = + \
    a b é \n <p </p> <script> </script> <!-- --> th:text=\" th:each=\" th:replace=\" th:fragment=\" th:with=\" <#if </#if> \
    <#list as <#else> <#assign <#macro <#escape <@a </@a> ?no_esc $a $!{ #if( #else #end #foreach( in #set( #macro( ## \
    <c:out value=\" </c:out> <jsp:useBean if else for try catch switch case do while new int return /* //";

/// Its start and its end.
type Block = (&'static str, &'static str);

/// For each syntax: text that writes the variable `x` unescaped, and blocks to put it in.
const WRITES: [(Syntax, &str, [Block; 3]); 4] = [
    (
        Thymeleaf,
        "[(${x})]",
        [("<b>", "</b>"), ("<i th:if='${a}'>", "</i>"), ("<ul th:each='a : ${b}'>", "</ul>")],
    ),
    (
        Freemarker,
        "${x}",
        [("<#if a gt 1>", "</#if>"), ("<#if a><#else>", "</#if>"), ("<#list a as b>", "</#list>")],
    ),
    (
        Velocity,
        "${x}",
        [("#if($a > 1)", "#end "), ("#if($a)#{else}", "#end "), ("#foreach($a in $b)", "#end ")],
    ),
    (
        Jsp,
        "${x}",
        [
            ("<c:if test='${a}'>", "</c:if>"),
            ("<% if (a) { %>", "<% } %>"),
            ("<% try { %>", "<% } catch (E e) {} %>"),
        ],
    ),
];

/// Each node with its depth.
fn all(template: &mut Template) -> Vec<(usize, u32, String)> {
    let bodies = template.routines.iter_mut().chain([&mut template.main]).map(|it| &mut it.body);
    let mut pending: Vec<(usize, &mut Node)> = bodies.flatten().map(|node| (0, node)).collect();
    let mut found = Vec::new();
    while let Some((depth, node)) = pending.pop() {
        let summary = match &node.action {
            Action::Write(Expr::Name(name)) => format!("write {name}"),
            Action::Unread(cause) => format!("unread: {cause}"),
            _ => String::new(),
        };
        found.push((depth, node.line, summary));
        pending.extend(node.bodies().into_iter().flatten().map(|inner| (depth + 1, inner)));
    }
    found
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(15), failure_persistence: None, ..Config::with_cases(400) })]

    #[test]
    fn any_text_gives_nodes_on_its_own_lines(pieces in prop::collection::vec(prop::sample::select(Vec::from_iter(PIECES.split(' '))), 0..60), gap in " ?") {
        let text = pieces.join(&gap);
        for syntax in SYNTAXES {
            for (_, line, _) in all(&mut parse(syntax, syntax == Facelets, text.as_bytes())) {
                prop_assert!((1..=text.split('\n').count()).contains(&(line as usize)), "{syntax:?}: line {line}");
            }
        }
    }

    #[test]
    fn a_value_in_any_blocks_is_found_on_its_line(blocks in prop::collection::vec(0..3_usize, 0..12), end in "\r?\n") {
        for (syntax, write, known) in WRITES {
            let wrap = |inner: String, &at: &usize| [known[at].0, &inner, known[at].1].join(&end);
            let text = blocks.iter().fold(write.to_owned(), wrap);
            let mut found = all(&mut parse(syntax, false, text.as_bytes()));
            found.retain(|(.., summary)| !summary.is_empty());
            let found: Vec<_> = found.iter().map(|(_, line, summary)| (*line as usize, summary.as_str())).collect();
            prop_assert_eq!(found, [(blocks.len() + 1, "write x")], "{}", text);
        }
    }
}

#[test]
fn what_is_nested_too_deeply_is_unread() {
    let texts = [
        (Thymeleaf, "", "<b>"),
        (Thymeleaf, "[[${", "("),
        (Freemarker, "", "<#if a>"),
        (Freemarker, "${a", ".b"),
        (Velocity, "", "#if($a)"),
        (Velocity, "$a", ".b($a"),
        (Jsp, "", "<c:if>"),
        (Jsp, "<% ", "{"),
        (Jsp, "${", "!"),
    ];
    for (syntax, start, piece) in texts {
        let found = all(&mut parse(syntax, false, format!("{start}{}", piece.repeat(3_000)).as_bytes()));
        assert!(found.iter().any(|(.., it)| it.contains("nested more deeply")), "{syntax:?} {piece}");
        assert!(found.iter().all(|&(depth, ..)| depth <= 200), "{syntax:?} {piece}");
    }
}

#[test]
fn a_file_that_is_too_large_is_unread() {
    let found = all(&mut parse(Jsp, false, &vec![b'a'; 3 << 20]));
    assert_eq!(found, [(0, 0, "unread: it has more bytes than 2097152".to_owned())]);
}
