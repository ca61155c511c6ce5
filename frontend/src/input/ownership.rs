//! Decides which of the archives inside an input are application code and which are dependencies.

use rustc_hash::FxHashSet;

use super::container::{Container, Entry};
use super::entry::{Filing, Kind, has_extension, is_bundled_library, is_in_bundle, maven_group};
use super::{Role, Unit};

/// First segments of a package that name nobody, besides the country codes.
const DOMAINS: [&str; 13] =
    ["com", "org", "net", "edu", "gov", "mil", "info", "biz", "dev", "xyz", "java", "javax", "jakarta"];

/// Second segments under which unrelated projects publish.
const UMBRELLAS: [&str; 21] = [
    "ac",
    "alibaba",
    "apache",
    "bitbucket",
    "co",
    "codehaus",
    "com",
    "eclipse",
    "edu",
    "github",
    "gitlab",
    "glassfish",
    "google",
    "googlecode",
    "gov",
    "jboss",
    "org",
    "sf",
    "sourceforge",
    "springframework",
    "sun",
];

/// What an archive inside `outer` is, as far as its place tells.
pub(super) fn role_by_place(outer: &Container, entry: &Entry, inner: &Container) -> Role {
    let is_bundle = ["war", "ear"].iter().any(|extension| has_extension(&entry.path, extension));
    let is_application = if is_bundled_library(&outer.name_of(entry).replace('\\', "/")) {
        false
    } else if is_ear(outer) {
        is_bundle || is_ear_module(outer, entry, inner)
    } else {
        is_bundle || outer.is_folder()
    };
    if is_application { Role::Application } else { Role::Undecided }
}

fn descriptor<'a>(container: &'a Container, path: &str) -> Option<&'a Entry> {
    container.entries.iter().find(|entry| entry.path == path)
}

fn is_ear(container: &Container) -> bool {
    has_extension(&container.name, "ear") || descriptor(container, "META-INF/application.xml").is_some()
}

/// Without a deployment descriptor, every jar outside `lib` may be a module.
fn is_ear_module(ear: &Container, entry: &Entry, jar: &Container) -> bool {
    descriptor(jar, "META-INF/ejb-jar.xml").is_some()
        || match descriptor(ear, "META-INF/application.xml").and_then(|entry| ear.read(entry).ok()) {
            Some(xml) => String::from_utf8_lossy(&xml)
                .split(['<', '>'])
                .any(|text| text.trim().trim_start_matches('/') == entry.path),
            None => !entry.path.starts_with("lib/") && !entry.path.contains("/lib/"),
        }
}

/// Settles the undecided units of one input. Those that share a package root or a Maven group with its
/// application code join it. If that leaves no application class and `need_code` is set, all of them do.
pub(super) fn decide(units: &mut [Unit], need_code: bool) {
    if units.iter().all(|unit| unit.role != Role::Undecided) {
        return;
    }
    let application =
        || units.iter().filter(|unit| unit.role == Role::Application).map(|unit| &*unit.container);
    let roots: FxHashSet<_> = application().flat_map(package_roots).collect();
    let groups: FxHashSet<_> = application().flat_map(maven_groups).collect();
    let is_kin = |container| {
        package_roots(container).any(|root| roots.contains(root))
            || maven_groups(container).any(|group| groups.iter().any(|own| is_within(group, own, '.')))
    };
    let joins: Vec<_> =
        units.iter().map(|unit| unit.role == Role::Undecided && is_kin(&unit.container)).collect();
    let take_all = need_code && roots.is_empty() && !joins.contains(&true);
    for (unit, joins) in units.iter_mut().zip(joins).filter(|(unit, _)| unit.role == Role::Undecided) {
        unit.role = if joins || take_all { Role::Application } else { Role::Dependency };
    }
}

/// Tells the classes of the launcher that Spring Boot's build plugins put beside an application.
pub(crate) fn launcher_test(container: &Container) -> impl Fn(&Entry) -> bool + use<> {
    let is_bundle = container.entries.iter().any(|entry| is_in_bundle(&entry.path));
    move |entry| is_bundle && entry.path.starts_with("org/springframework/boot/loader/")
}

/// Whether `name` is `prefix` or lies below it.
pub(crate) fn is_within(name: &str, prefix: &str, separator: char) -> bool {
    name.strip_prefix(prefix).is_some_and(|rest| rest.is_empty() || rest.starts_with(separator))
}

fn maven_groups(container: &Container) -> impl Iterator<Item = &str> {
    container.entries.iter().filter_map(|entry| maven_group(&entry.path))
}

fn package_roots(container: &Container) -> impl Iterator<Item = &str> {
    let is_launcher = launcher_test(container);
    let classes =
        container.entries.iter().filter(move |entry| entry.kind == Kind::Class && !is_launcher(entry));
    classes.map(|entry| package_root(Filing::of(&entry.path).name))
}

/// The start of a class's package that names its maker: `com/acme`, `org/apache/solr`, `shop`.
fn package_root(class: &str) -> &str {
    let package = class.rsplit_once('/').map_or("", |(package, _)| package);
    let mut segments = package.split('/');
    let is_domain = segments.next().is_some_and(|first| first.len() == 2 || DOMAINS.contains(&first));
    let is_umbrella = is_domain && segments.next().is_some_and(|second| UMBRELLAS.contains(&second));
    let last = usize::from(is_domain) + usize::from(is_umbrella);
    package.match_indices('/').nth(last).map_or(package, |(end, _)| &package[..end])
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_package_root_names_the_maker() {
        let classes = [
            "com/acme/shop/Cart",
            "org/apache/solr/core/Core",
            "uk/co/acme/A",
            "shop/web/Cart",
            "com/A",
            "Main",
        ];
        assert_eq!(
            classes.map(super::package_root),
            ["com/acme", "org/apache/solr", "uk/co/acme", "shop", "com", ""]
        );
    }
}
