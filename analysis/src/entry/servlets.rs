//! Servlets, filters and listeners, `javax` and `jakarta` alike.

use jarward_ir::{Method, Symbol};

use super::names::Names;
use super::survey::Callbacks;
use super::{EntryPoint, Framework, Survey, descriptor};
use crate::program::Program;

static API: Names = Names::new(&["{javax,jakarta}.servlet"]);
static ANNOTATIONS: Names =
    Names::new(&["{javax,jakarta}.servlet.annotation.Web{Servlet, Filter, Listener}"]);
/// The types that the container calls. Spring's are here since they often stand between.
static COMPONENTS: Names = Names::new(&[
    "{javax,jakarta}.servlet.{Servlet, GenericServlet, Filter, GenericFilter, AsyncListener}",
    "{javax,jakarta}.servlet.Servlet{Context, Request}{, Attribute}Listener",
    "{javax,jakarta}.servlet.http.{HttpServlet, HttpFilter, HttpSession{, Attribute, Binding, Id}Listener}",
    "org.springframework.web.{filter.GenericFilterBean, servlet.{HttpServletBean, DispatcherServlet}}",
]);
static INITIALISERS: Callbacks = Callbacks {
    types: Names::new(&["{javax,jakarta}.servlet.ServletContainerInitializer"]),
    methods: &["onStartup"],
};

const DESCRIPTORS: [&str; 2] = ["web-app", "web-fragment"];
/// What the library's `service` calls.
const VERBS: &[&str] = &["doGet", "doPost", "doPut", "doPatch", "doDelete", "doHead", "doOptions", "doTrace"];
const CALLED: &[&str] = &[
    "init",
    "service",
    "doFilter",
    "destroy",
    "contextInitialized",
    "contextDestroyed",
    "requestInitialized",
    "requestDestroyed",
    "sessionCreated",
    "sessionDestroyed",
    "attributeAdded",
    "attributeReplaced",
    "attributeRemoved",
    "valueBound",
    "valueUnbound",
    "onComplete",
    "onTimeout",
    "onError",
    "onStartAsync",
    "sessionIdChanged",
];

pub(super) struct Servlets;

impl Framework for Servlets {
    /// Any class of the right type counts, since code can register it. A declaration matters where the
    /// class extends one that cannot be read.
    fn entry_points(&self, survey: &Survey) -> Vec<EntryPoint> {
        let types =
            [COMPONENTS.classes(), &survey.inheriting(&ANNOTATIONS), &declared(survey.program)].concat();
        let mut found = survey.callbacks(&INITIALISERS);
        for class in survey.concrete(types) {
            let named = |names: &[&str]| survey.methods(class, |method| is_callback(method, names));
            let verbs = if named(&["service"]).is_empty() { named(VERBS) } else { Vec::new() };
            found.extend(named(CALLED).into_iter().chain(verbs).map(|method| EntryPoint::new(method, class)));
        }
        found
    }

    fn warnings(&self, program: &Program) -> Vec<String> {
        let loss = "its servlets are found by their types only";
        DESCRIPTORS.iter().flat_map(|root| descriptor::faults(program, root, loss)).collect()
    }
}

fn is_callback(method: &Method, names: &[&str]) -> bool {
    let mut parameters = method.descriptor.parameters().iter();
    names.contains(&method.name.as_str())
        && parameters.all(|ty| ty.class().is_some_and(|class| API.enclose(class)))
}

/// The classes that deployment descriptors name.
fn declared(program: &Program) -> Vec<Symbol> {
    let files: Vec<_> = DESCRIPTORS.iter().flat_map(|root| descriptor::read(program, root)).collect();
    let settings = files.iter().flat_map(|file| file.elements()).flat_map(|component| component.elements());
    let classes = settings
        .filter(|setting| ["servlet-class", "filter-class", "listener-class"].contains(&&*setting.name));
    classes
        .map(|class| Symbol::new(&class.text().replace('.', "/")))
        .filter(|&class| program.classes.is_application(class))
        .collect()
}
