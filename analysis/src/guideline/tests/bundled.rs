//! Runs the bundled automata on templates: literal text, with letters between `«` and `»`.

use std::collections::BTreeSet;

use jarward_mockups::GUIDELINES;

use crate::guideline::*;

fn source(name: &str, bundled: bool) -> Result<SourceText, String> {
    let (name, text) = GUIDELINES.iter().find(|file| file.0 == name).ok_or("not bundled")?;
    Ok(SourceText { name: (*name).to_owned(), text: (*text).to_owned(), bundled })
}

fn load(name: &str, bundled: bool) -> Guideline {
    let parsed = Guideline::parse(&source(name, bundled).unwrap(), &[], &|name, _| source(name, bundled));
    parsed.unwrap_or_else(|error| panic!("{error}"))
}

fn all(bundled: bool) -> impl Iterator<Item = Guideline> {
    GUIDELINES.iter().filter(|file| !file.0.starts_with("shared/")).map(move |file| load(file.0, bundled))
}

/// The state after the template, or `None` after a missing move.
fn run(guideline: &Guideline, template: &str) -> Option<State> {
    let automaton = &guideline.automaton;
    let letter = |name| automaton.letters.iter().position(|known| known == name).expect(name) as Letter;
    let mut word = template.split(['«', '»']).enumerate().flat_map(|(index, piece)| match index % 2 {
        0 => guideline.literals.word(piece),
        _ => piece.split_whitespace().map(letter).collect(),
    });
    word.try_fold(automaton.start, |state, letter| automaton.moves[usize::from(state)][usize::from(letter)])
}

/// Each line is `OK` or `BAD`, and a template that follows `prefix`.
fn judge(name: &str, prefix: &str, cases: &str) {
    let guideline = load(name, true);
    let is_misjudged = |line: &&str| {
        let (label, template) = line.split_once(' ').unwrap();
        let end = run(&guideline, &format!("{prefix}{}", template.trim().replace('⏎', "\n")));
        end.is_some_and(|state| guideline.automaton.accepting >> state & 1 == 1) != (label == "OK")
    };
    let lines = cases.lines().map(str::trim).filter(|line| !line.is_empty());
    assert_eq!(lines.filter(is_misjudged).collect::<Vec<_>>(), [""; 0], "{name}");
}

fn state_after(guideline: &Guideline, template: &str) -> String {
    guideline.automaton.states[usize::from(run(guideline, template).unwrap())].clone()
}

#[test]
fn every_guideline_is_complete_and_valid_also_as_a_users_copy() {
    for guideline in all(false) {
        let Guideline { name, cwe, help, examples, .. } = &guideline;
        assert!(
            source(name, true).is_ok() && cwe.is_some() && help.is_some() && examples.is_some(),
            "{name}"
        );
    }
}

#[test]
fn every_bundled_regular_expression_compiles() {
    for guideline in all(true) {
        assert!(guideline.literals.word("").is_empty(), "{}", guideline.name);
        let mut patterns = guideline.builtins.iter().flat_map(|builtin| &builtin.constants);
        assert!(patterns.all(|(_, pattern)| !pattern.matches("\n")), "{}", guideline.name);
    }
}

/// The inference has 64 bits for these strings, and users' guidelines need some.
#[test]
fn the_filters_name_at_most_forty_strings() {
    let filters = all(true).filter_map(|guideline| guideline.input).flat_map(|input| input.filters);
    assert!(filters.flat_map(|filter| filter.without).collect::<BTreeSet<_>>().len() <= 40);
}

#[test]
fn only_a_page_is_a_sink_for_raw_input() {
    let cases = "
        BAD <p>«input»
        OK  <p>«for_js»«for_text»
        OK  «type»application/json«end_type input»
        OK  «type»text/plain; charset=«»UTF-8«end_type input»
        OK  «type»application/problem+json«end_type input»
        BAD «type»text/html«end_type input»
        BAD «type»image/svg+xml«end_type input»
        BAD «type end_type input»
        BAD «type»text/plain; charset=«input end_type input»
        BAD «type»text/plain«end_type type»text/html«end_type input»
        BAD application/json«input»";
    judge("xss", "", cases);
    let cases = "
        OK  «type»application/json«end_type write for_json»
        BAD «type»text/html;charset=UTF-8«end_type write for_json»";
    judge("xss-context", "", cases);
}

#[test]
fn text_and_attributes_need_their_own_encodings() {
    let cases = r#"
        OK  <p>«input»<script>«input»
        BAD <p>«for_js»</p>
        OK  <p>It's "«for_text»" or a < b, href=«for_text»
        BAD <«for_quotes»
        BAD <p «for_quotes»>
        BAD <input value="«for_text»">
        OK  <input value="«for_quotes»">
        OK  <input value="«for_double_quotes»">
        BAD <input value='«for_double_quotes»'>
        OK  <input value='«for_quotes»'>
        BAD <input value=«for_quotes»>
        OK  <input value=«for_unquoted»>«for_text»
        OK  <input size=«word» value="«for_quotes»">
        BAD <p title="a > b«write for_text»
        OK  <p title="Author">«write for_text»
        OK  <«word» «word»="«for_quotes»">
        OK  <p data-src="«for_quotes»" content="«for_quotes»">
        BAD <p style="color: «for_quotes»">
        OK  <p style="font-family: '«for_css_string»'">
        BAD <p style="font-family: «for_css_string»">
        OK  <p style="background: url(«for_css»)">
        BAD <style>p { color: «for_quotes»
        OK  <style>a > b { }</style>«for_text»"#;
    judge("xss-context", "«write»", cases);
}

#[test]
fn input_must_not_begin_a_url() {
    let cases = r#"
        BAD <a href="«for_quotes»">
        BAD <A HREF = ' «write for_quotes»'>
        OK  <a href="«for_url»">
        OK  <a href="/find?q=«for_url»&page=«for_quotes»">
        OK  <a href="«word for_quotes»">
        OK  <a href="/tags">«for_quotes»</a>
        BAD <iframe title="Help" src="«for_quotes»">
        OK  <iframe src="/help" title="«for_quotes»">
        BAD <a href="javascript:go('«for_url»')">
        BAD <script src="«for_quotes»">
        OK  <script src="/a.js?v=«for_quotes»"></script>«for_text»"#;
    judge("xss-context", "«write»", cases);
}

#[test]
fn in_a_script_input_must_be_inside_a_string() {
    let cases = r#"
        BAD <button onclick="greet('«for_quotes»')">
        OK  <button onclick="greet('«for_js»')">«for_text»
        OK  <button onclick='greet("«for_js_attribute»")'>
        OK  <button onclick="greet(&quot;«for_js»&quot;)">
        BAD <button onclick="greet(«for_js»)">
        BAD <input onfocus="greet('«for_js_block»')">
        BAD <script>greet('«for_text»');
        OK  <script type="text/javascript">greet('«for_js_block»', "«for_json»");
        BAD <script>greet('«for_json»');
        BAD <script>greet('«for_js_attribute»');
        BAD <script>show(«for_js»);
        BAD <script>show(`«for_js»`);
        OK  <script>if (a<b) show('it\'s', "«for_js»");
        OK  <script>⏎ // it's time⏎/* don't */ show('«for_js»');
        OK  <script>s.replace(/'/g, "");⏎show('«for_js»');
        BAD <script>start();«write for_quotes»
        OK  <script>start('</script>«write for_quotes»"#;
    judge("xss-context", "«write»", cases);
}

#[test]
fn an_encoder_can_tell_what_its_argument_holds() {
    let guideline = load("xss-context", true);
    let values = ["<b>«word»", "/a?«for_url»", "f('«for_js_block»')", "<b>«input»</b>«for_url»"];
    let states = values.map(|value| state_after(&guideline, value));
    assert_eq!(states, ["value", "inert_value", "script_value", "input_value"]);
}

#[test]
fn an_escaped_value_is_safe_only_inside_quotes() {
    let cases = r#"
        BAD name = '«input»'
        OK  name = '«escaped»' AND note = 'it''s «escaped»'
        BAD id = «escaped»
        BAD name = '' AND id = «escaped»
        OK  name = «quoted» ORDER BY «token»
        BAD name = '«quoted»'
        BAD name = "«escaped»"
        OK  name = "«quoteless»""#;
    judge("sql-injection", "SELECT * FROM item WHERE ", cases);
}

#[test]
fn input_is_safe_in_a_url_once_the_host_is_settled() {
    let cases = "
        BAD «input»
        BAD /«input»
        BAD http«input»
        BAD https://«input»/items
        BAD https:///«input»
        BAD https://«component»/items
        OK  https://«component».example.com/
        BAD https://«input».example.com/
        BAD https://shop.example.com«input»
        BAD https://shop.example.com«component»
        BAD https://shop.example.com:«input»
        OK  https://shop.example.com:8443/«input»
        OK  https://shop.example.com?q=«input»
        OK  /find?q=«input»
        OK  list.jsp?q=«input»
        OK  «component»
        OK  «trusted»
        BAD «origin input»
        OK  «origin»/«input»
        OK  file:«input»
        OK  jar:file:/«input»";
    judge("ssrf", "", cases);
    judge("open-redirect", "", cases);
}

#[test]
fn a_view_name_matters_only_if_it_can_be_a_redirect() {
    let cases = "
        BAD «input»
        BAD redirect:«input»
        BAD redirect:/«input»
        OK  redirect:/find?q=«input»
        OK  forward:«input»
        OK  pages/«input»";
    judge("open-redirect", "«view»", cases);
}

#[test]
fn a_path_must_stay_in_its_folder() {
    let cases = "
        OK  /srv/«word».txt
        BAD /srv/«input».txt
        OK  /srv/«name»
        BAD /srv/«name»/settings.xml
        OK  /srv/user-«name»/settings.xml
        OK  /srv/«plain»/settings.xml
        BAD /srv/«plain plain»/settings.xml
        BAD «unknown name»/settings.xml
        OK  /srv/«descending»
        BAD /srv/«descending descending»
        OK  /srv/«descending»/«descending»
        BAD /srv/.«descending»
        OK  /srv/«unknown».«dotless»
        BAD «bare dotless»
        BAD «view»forward:/«input»
        OK  «view»pages/«input»
        BAD «location»/srv/«input»
        OK  «location»https://example.com/«input»
        BAD «descending»
        BAD /srv/«restart descending»
        OK  /srv/«restart name»
        BAD «normal»/srv/«input end_normal»
        OK  /srv/«normal end_normal dot»/settings.xml
        BAD /srv/«normal plain end_normal dot»/settings.xml
        BAD /srv/«normal end_normal plain»/settings.xml
        OK  /list.jsp?page=«input»
        BAD «url»file:/srv/«input»
        BAD «url»jar:file«»:/srv/«input»
        OK  «url input»
        OK  «url»https://example.com/file:«input»";
    judge("path-traversal", "", cases);
}

#[test]
fn a_prefix_check_needs_the_whole_path_normalised_and_a_prefix_that_ends_a_folder() {
    let guideline = load("path-traversal", true);
    for (path, state) in [
        ("«normal»/srv/«restart input end_normal»", "normalised"),
        ("/srv/«restart normal input end_normal»", "loose"),
        ("«normal input end_normal»/«input»", "loose"),
        ("«normal»/srv/«end_normal»", "unsure"),
        ("«normal»/srv«end_normal»/", "folder"),
        ("/", "root"),
    ] {
        assert_eq!(state_after(&guideline, path), state, "{path}");
    }
}

#[test]
fn a_parser_is_judged_by_its_last_settings() {
    let cases = "
        OK  «doctype»
        BAD «input»
        OK  «no_doctype general input»
        BAD «no_doctype doctype input»
        OK  «no_access no_doctype doctype input»
        BAD «no_parameter no_general input»
        OK  «no_parameter no_dtd no_general input»
        BAD «validation no_parameter no_dtd no_general input»
        BAD «access secure input»
        BAD «xinclude no_doctype input»
        OK  «imports_of input»
        BAD «imports_of no_access imports input»
        OK  «imports_of secure imports input»";
    judge("xxe", "", cases);
}

#[test]
fn algorithms_are_judged_by_their_names() {
    let cases = "
        BAD DES/CBC/PKCS5Padding
        BAD desede
        BAD AES
        BAD AES/ECB/PKCS5Padding
        BAD AES«»/«»ECB«»/NoPadding
        OK  AES«»/«»GCM«»/NoPadding
        OK  AES/GCM/NoPadding
        OK  RSA/ECB/OAEPWithSHA-256AndMGF1Padding
        BAD RSA/ECB/NoPadding";
    judge("weak-cipher", "", cases);
    judge("weak-hash", "", "BAD MD5\nBAD sha-1\nBAD SHA1withRSA\nOK SHA-256\nOK SHA-«»512\nOK HmacSHA1");
}
