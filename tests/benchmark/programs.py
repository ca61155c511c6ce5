"""Generates the Java sources of the inputs that show how cost grows."""

from collections.abc import Callable
from dataclasses import dataclass

IMPORTS = """\
package app;
import java.io.*;
import java.sql.*;
import java.util.*;
import javax.servlet.http.*;
"""
HELPERS = 20
# One module in this many has an SQL injection and a cross-site scripting flaw.
FLAWED_EVERY = 10


@dataclass(frozen=True)
class Program:
    # The source of each class of the package `app`, by its name.
    classes: dict[str, str]
    # The number of flaws that were put in. The benchmark shows it beside the number of findings.
    flaws: int | None
    guideline: str | None = None


def servlet(name: str, body: str, members: str = "") -> str:
    return f"""
public class {name} extends HttpServlet {{
    {members}
    @Override protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {{
        String input = request.getParameter("q");
        PrintWriter out = response.getWriter();
        {body}
    }}
}}"""


def one_class() -> Program:
    return Program({"Echo": servlet("Echo", 'out.println("<p>" + input + "</p>");')}, flaws=1)


def helper(i: int) -> str:
    return f"""
class Helper{i} {{
    static String tidy(String text) {{
        if (text == null || text.isBlank()) throw new IllegalArgumentException("field {i} is empty");
        StringBuilder tidy = new StringBuilder();
        for (String word : text.split(" ")) tidy.append(word.trim()).append(' ');
        return {f"Helper{i // 2}.tidy(tidy.toString())" if i else "tidy.toString()"};
    }}
    static <T> List<T> page(List<T> all, int size) {{
        List<T> page = new ArrayList<>();
        for (T item : all) if (page.size() < size) page.add(item);
        return page;
    }}
}}"""


def rule(i: int, count: int) -> str:
    """A member of the one recursive group, which has `count` of them."""
    first, second, third = (i + 1) % count, (7 * i + 3) % count, (31 * i + 11) % count
    return f"""
class Rule{i} {{
    static String apply(String text, int depth) {{
        if (depth == 0) return text;
        if (text.startsWith("(")) return "(" + Rule{first}.apply(text.substring(1), depth - 1) + ")";
        if (text.endsWith("{i}")) return Rule{second}.apply(text.trim(), depth - 1);
        return Rule{third}.apply(text, depth - 1) + " {i}";
    }}
}}"""


def module(i: int, count: int) -> dict[str, str]:
    """The eight classes of one feature: servlet, view, service, repository and entity."""
    is_flawed = i % FLAWED_EVERY == 0
    tools, neighbour = f"Helper{i % HELPERS}", (13 * i + 5) % count
    query = (
        f"""ResultSet rows = link.createStatement().executeQuery(
                "SELECT name FROM table{i} WHERE name = '" + example.getName() + "'");"""
        if is_flawed
        else f"""PreparedStatement query = link.prepareStatement("SELECT name FROM table{i} WHERE name = ?");
            query.setString(1, example.getName());
            ResultSet rows = query.executeQuery();"""
    )
    return {
        f"Entity{i}": f"""
class Entity{i} {{
    private String name;
    private final Map<String, String> notes = new HashMap<>();
    String getName() {{ return name; }}
    void setName(String name) {{ this.name = name; }}
    void note(String key, String value) {{ notes.put(key, value); }}
    @Override public String toString() {{ return "Entity{i}[" + name + ", " + notes + "]"; }}
}}""",
        f"Repository{i}": f"""
class Repository{i} {{
    List<Entity{i}> like(Entity{i} example) {{
        List<Entity{i}> found = new ArrayList<>();
        try (Connection link = DriverManager.getConnection("jdbc:h2:mem:app")) {{
            {query}
            while (rows.next()) {{
                Entity{i} entity = new Entity{i}();
                entity.setName(rows.getString(1));
                found.add(entity);
            }}
        }} catch (SQLException failure) {{
            throw new IllegalStateException("table{i}", failure);
        }}
        return found;
    }}
}}""",
        f"Service{i}": f"interface Service{i} {{ List<Entity{i}> find(String name); }}",
        f"PlainService{i}": f"""
class PlainService{i} implements Service{i} {{
    private final Repository{i} repository = new Repository{i}();
    public List<Entity{i}> find(String name) {{
        Entity{i} example = new Entity{i}();
        example.setName({tools}.tidy(name));
        example.note("rule", Rule{2 * i}.apply(name, 8));
        return {tools}.page(repository.like(example), 20);
    }}
}}""",
        f"CachedService{i}": f"""
class CachedService{i} implements Service{i} {{
    private final Map<String, List<Entity{i}>> cache = new HashMap<>();
    private final Service{i} inner;
    CachedService{i}(Service{i} inner) {{ this.inner = inner; }}
    public List<Entity{i}> find(String name) {{ return cache.computeIfAbsent(name, inner::find); }}
}}""",
        f"Form{i}": f"""
record Form{i}(String query, int page) {{
    static Form{i} of(String query, String page) {{ return new Form{i}(query, Integer.parseInt(page)); }}
}}""",
        f"View{i}": f"""
class View{i} {{
    static void render(PrintWriter out, Form{i} form, List<?> rows, int related) {{
        out.println("<h1>" + {"form.query()" if is_flawed else f'"Feature {i}"'} + "</h1>");
        out.println("<p>Page " + form.page() + " of " + rows.size() + ", related: " + related + "</p>");
    }}
}}""",
        f"Servlet{i}": servlet(
            f"Servlet{i}",
            f"""Form{i} form = Form{i}.of(input, request.getParameter("page"));
        View{i}.render(out, form, service.find(form.query()), related.find(input).size());""",
            f"""private final Service{i} service = new CachedService{i}(new PlainService{i}());
    private final Service{neighbour} related = new PlainService{neighbour}();""",
        ),
    }


def layered(modules: int) -> Program:
    """Ten classes a module, two of them in the recursive group, over helpers that all modules share."""
    classes = {f"Helper{i}": helper(i) for i in range(HELPERS)}
    classes |= {f"Rule{i}": rule(i, 2 * modules) for i in range(2 * modules)}
    for i in range(modules):
        classes |= module(i, modules)
    return Program(classes, flaws=2 * len(range(0, modules, FLAWED_EVERY)))


def deep_chain(depth: int = 50_000, per_class: int = 500) -> Program:
    """Input goes down the whole chain to a sink, and comes back up to another."""

    def name(i: int) -> str:
        return f"Chain{i // per_class}.step{i}"

    def step(i: int) -> str:
        body = f"return {name(i + 1)}(out, text);" if i + 1 < depth else "out.println(text); return text;"
        return f"static String step{i}(PrintWriter out, String text) {{ {body} }}\n"

    classes = {"Start": servlet("Start", f"out.println({name(0)}(out, input));")}
    for first in range(0, depth, per_class):
        steps = "".join(map(step, range(first, min(first + per_class, depth))))
        classes[f"Chain{first // per_class}"] = f"class Chain{first // per_class} {{\n{steps}}}"
    return Program(classes, flaws=2)


def long_method(blocks: int = 890) -> Program:
    """One loop of branches, builders and lists that is nearly the 64 KB that a method may have."""
    body = "".join(
        f"""if (mode > {200 + i}) page.append(v{i % 8}); else v{(i + 1) % 8} = v{i % 8}.trim();
            if (v{(i + 3) % 8}.isEmpty()) parts.add(v{(i + 5) % 8});
            mode += parts.size();
            """
        for i in range(blocks)
    )
    variables = ", ".join(f'v{i} = "{i}"' for i in range(1, 8))
    code = f"""String v0 = input, {variables};
        StringBuilder page = new StringBuilder();
        List<String> parts = new ArrayList<>();
        int mode = input.length();
        while (mode % 7 != 0) {{ {body} }}
        out.println(page);"""
    return Program({"Long": servlet("Long", code)}, flaws=1)


def wide_call(receivers: int = 2_000) -> Program:
    """One call site that dispatches to every class. Only the last gives its argument back."""
    classes = {"Action": "interface Action { String run(String text); }"}
    for i in range(receivers):
        result = "last" if i + 1 == receivers else f'"done {i}"'
        classes[f"Action{i}"] = f"""
class Action{i} implements Action {{
    private String last;
    public String run(String text) {{ last = text; return {result}; }}
}}"""
    registrations = "".join(f'actions.put("{i}", new Action{i}());\n' for i in range(receivers))
    classes["Front"] = servlet(
        "Front",
        'out.println(actions.get(request.getParameter("action")).run(input));',
        f"private final Map<String, Action> actions = new HashMap<>();\npublic Front() {{ {registrations} }}",
    )
    return Program(classes, flaws=1)


def many_states(states: int = 64) -> Program:
    """The layered application under an automaton whose letters generate every map of its states."""

    def moves(i: int) -> str:
        swapped, merged = {0: 1, 1: 0}.get(i, i), 0 if i == 1 else i
        takes_input = f', input = "s{i}"' if i + 1 < states else ""
        return f's{i} = {{ turn = "s{(i + 1) % states}", swap = "s{swapped}", merge = "s{merged}"{takes_input} }}\n'

    guideline = f"""\
name = "many-states"
description = "Input must not come in the last state."
include = "shared/sources"

[automaton]
start = "s0"

[automaton.states]
{"".join(map(moves, range(states)))}
[literals]
"[a-z ]" = "turn"
"[A-Z0-9]" = "swap"
"[()<>]" = "merge"

[[builtin]]
method = "jarward.model.Events.page"
emits = "$1"

[[builtin]]
method = "java.sql.Statement.executeQuery"
checks = "$1"
"""
    return Program(layered(100).classes, flaws=None, guideline=guideline)


PROGRAMS: dict[str, Callable[[], Program]] = {
    "one-class": one_class,
    "layered-1x": lambda: layered(100),
    "layered-10x": lambda: layered(1_000),
    "deep-chain": deep_chain,
    "long-method": long_method,
    "wide-call": wide_call,
    "many-states": many_states,
}
