//! Spring MVC and WebFlux: annotated handlers, interceptors and exception handlers.

use jarward_ir::{Annotation, Flags, Operand, Symbol, Type, sym};

use super::binding::{Binder, VALID, Validation};
use super::code::{self, Code};
use super::member::{Member, Parameter};
use super::names::Names;
use super::property::decapitalise;
use super::response::{self, Responder};
use super::survey::Callbacks;
use super::{EntryPoint, Framework, Survey};
use super::{readers, routes};
use crate::program::{string, throwable};

static CONTROLLERS: Names = Names::new(&[
    "org.springframework.stereotype.Controller",
    "org.springframework.web.bind.annotation.{RestController, RequestMapping, ControllerAdvice, RestControllerAdvice}",
]);
static MAPPINGS: Names = Names::new(&[
    "org.springframework.web.bind.annotation.{Request, Get, Post, Put, Patch, Delete}Mapping",
    "org.springframework.web.service.annotation.{Http, Get, Post, Put, Patch, Delete}Exchange",
]);
static BODY: Names = Names::new(&[
    "org.springframework.web.bind.annotation.{ResponseBody, RestController, RestControllerAdvice}",
]);
static ENTITIES: Names = Names::new(&["org.springframework.http.{ResponseEntity, HttpEntity}"]);
static EXCEPTION_HANDLER: Names = Names::new(&["org.springframework.web.bind.annotation.ExceptionHandler"]);
static MODEL_ATTRIBUTE: Names = Names::new(&["org.springframework.web.bind.annotation.ModelAttribute"]);
static INIT_BINDER: Names = Names::new(&["org.springframework.web.bind.annotation.InitBinder"]);
static VALIDATED: Names = Names::new(&["org.springframework.validation.annotation.Validated"]);
static ERRORS: Names = Names::new(&["org.springframework.validation.{Errors, BindingResult}"]);

/// The annotations that bind a parameter. Each has a mockup method of its name.
static PARTS: Names = Names::new(&[
    "org.springframework.web.bind.annotation.{RequestParam, RequestHeader, RequestBody, RequestPart}",
    "org.springframework.web.bind.annotation.{PathVariable, MatrixVariable, CookieValue, ModelAttribute}",
]);
static ATTRIBUTES: Names =
    Names::new(&["org.springframework.web.bind.annotation.{Request, Session}Attribute"]);
/// Annotations of parameters that do not come from the request.
static SUPPLIED: Names = Names::new(&[
    "org.springframework.beans.factory.annotation.Value",
    "org.springframework.security.{core, web.bind}.annotation.{AuthenticationPrincipal, CurrentSecurityContext}",
]);
/// Types of parameters that are the request's body, or a part of it, with no annotation.
static CONTENT: Names = Names::new(&[
    "java.io.{InputStream, Reader}",
    "org.springframework.http.{HttpEntity, RequestEntity}",
    "org.springframework.web.multipart.MultipartFile",
    "{javax,jakarta}.servlet.http.Part",
]);
static OUTPUT: Names = Names::new(&["java.io.{OutputStream, Writer}"]);
static MODEL: Names = Names::new(&["java.util.Map", "org.springframework.ui.{Model, ModelMap}"]);
/// Packages and classes of parameters that the framework supplies. All others are bound.
static CONTEXT: Names =
    Names::new(&["{javax,jakarta}.servlet", "java.security", "kotlin.coroutines", "org.springframework"]);
/// The exceptions to that: a sort order names properties.
static PAGING: Names = Names::new(&["org.springframework.data.domain.{Pageable, Sort}"]);
static RESOLVERS: Names = Names::new(&[
    "org.springframework.web.{method.support, reactive.result.method}.HandlerMethodArgumentResolver",
]);
/// The packages of the exceptions that quote a request which could not be bound.
static REJECTIONS: Names =
    Names::new(&["org.springframework.{web.bind, web.method, validation, http.converter}"]);

static CALLBACKS: [Callbacks; 6] = [
    Callbacks {
        types: Names::new(&[
            "org.springframework.web.servlet.{HandlerInterceptor, AsyncHandlerInterceptor}",
            "org.springframework.web.servlet.handler.HandlerInterceptorAdapter",
            "org.springframework.web.context.request.WebRequestInterceptor",
        ]),
        methods: &["preHandle", "postHandle", "afterCompletion", "afterConcurrentHandlingStarted"],
    },
    Callbacks {
        types: Names::new(&["org.springframework.web.filter.OncePerRequestFilter"]),
        methods: &["doFilterInternal", "shouldNotFilter"],
    },
    Callbacks {
        types: Names::new(&[
            "org.springframework.web.{HttpRequestHandler, servlet.mvc.{Controller, AbstractController}}",
        ]),
        methods: &["handleRequest", "handleRequestInternal"],
    },
    Callbacks {
        types: Names::new(&["org.springframework.web.servlet.HandlerExceptionResolver"]),
        methods: &["resolveException"],
    },
    Callbacks { types: Names::new(&["org.springframework.web.server.WebFilter"]), methods: &["filter"] },
    Callbacks {
        types: Names::new(&["org.springframework.boot.{CommandLine, Application}Runner"]),
        methods: &["run"],
    },
];

static READERS: Callbacks = Callbacks {
    types: Names::new(&[
        "org.springframework.http.converter.{, Generic, Abstract, AbstractGeneric}HttpMessageConverter",
        "org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdvice{, Adapter}",
    ]),
    methods: &["read", "readInternal", "beforeBodyRead"],
};

pub(super) struct Spring;

impl Framework for Spring {
    fn entry_points(&self, survey: &Survey) -> Vec<EntryPoint> {
        let mut found: Vec<_> = CALLBACKS.iter().flat_map(|callbacks| survey.callbacks(callbacks)).collect();
        let has_exception_handlers = !survey.using(&EXCEPTION_HANDLER).is_empty();
        found.extend(readers::entry_points(survey, &READERS, "Spring.requestBody"));
        for class in survey.inheriting(&CONTROLLERS) {
            let controller = Controller { survey, annotations: survey.class_annotations(class) };
            if !CONTROLLERS.are_among(&controller.annotations) {
                continue;
            }
            let statics = Member::statics(survey, class).into_iter().filter(|it| !it.annotations.is_empty());
            for member in Member::all(survey, class).into_iter().chain(statics) {
                let is_handler =
                    MAPPINGS.are_among(&member.annotations) || may_inherit_mapping(survey, &member);
                if is_handler
                    || [&EXCEPTION_HANDLER, &MODEL_ATTRIBUTE, &INIT_BINDER]
                        .iter()
                        .any(|kind| kind.are_among(&member.annotations))
                {
                    found.push(controller.entry_point(&member));
                }
                if is_handler && has_exception_handlers {
                    found.push(response::catcher(survey.program, &member, |code| {
                        controller.bind(code, &member);
                    }));
                }
            }
        }
        found
    }
}

/// Whether the method's mapping may be on an interface that is not on the class path.
fn may_inherit_mapping(survey: &Survey, member: &Member) -> bool {
    let program = survey.program;
    let is_missing = |&name: &Symbol| program.classes.declaration(name).is_none() && !CONTEXT.enclose(name);
    member.annotations.is_empty()
        && program.classes.method(member.id).flags.contains(Flags::PUBLIC)
        && program.classes.owner(member.id).interfaces.iter().any(is_missing)
        && !program.uses.may_be_called(member.id)
}

/// A controller, or advice for controllers.
struct Controller<'a> {
    survey: &'a Survey<'a>,
    annotations: Vec<Annotation>,
}

impl Controller<'_> {
    fn entry_point(&self, member: &Member) -> EntryPoint {
        let is_body = BODY.are_among(&member.annotations) || BODY.are_among(&self.annotations);
        // The types of the mapping are forgotten before an exception handler runs.
        let on_class =
            || self.produces(&self.annotations).filter(|_| !EXCEPTION_HANDLER.are_among(&member.annotations));
        let responder = Responder {
            entities: &ENTITIES,
            body: "Spring.responseBody",
            view: (!is_body).then_some("Spring.view"),
            produces: self.produces(&member.annotations).or_else(on_class).unwrap_or_default(),
        };
        let attribute = MODEL_ATTRIBUTE.find(&member.annotations);
        let harness = code::harness(self.survey.program, member.id, |editor| {
            editor.at_returns(|code, value| {
                // A bean that is no body goes into the model too.
                let is_bean = member.result.class().is_some_and(|it| code.program.classes.is_application(it));
                if attribute.is_some() || is_bean && !is_body {
                    expose(code, attribute, member.result.erased, value);
                }
                if attribute.is_none() {
                    responder.respond(code, value, &member.result);
                }
            });
            editor.at_start(|code| self.bind(code, member));
        });
        member.entry_point().with(harness)
    }

    fn produces(&self, annotations: &[Annotation]) -> Option<Vec<Symbol>> {
        let is_mapping = |annotation: &&Annotation| {
            let expanded = self.survey.expand([*annotation]);
            MAPPINGS.are_among(&expanded) || EXCEPTION_HANDLER.are_among(&expanded)
        };
        let mut declared =
            annotations.iter().filter(is_mapping).map(|mapping| mapping.names("produces").collect());
        declared.find(|types: &Vec<_>| !types.is_empty())
    }

    fn bind(&self, code: &mut Code, member: &Member) {
        for (index, parameter) in member.parameters.iter().enumerate() {
            let value = match EXCEPTION_HANDLER.find(&member.annotations) {
                Some(handler) => self.failure(code, handler, parameter),
                None => self.argument(code, member, index),
            };
            if let Some(value) = value.or_else(|| self.supplied(code, parameter)) {
                code.assign(parameter.value, value);
            }
        }
    }

    /// The value of a parameter that comes from the request.
    fn argument(&self, code: &mut Code, member: &Member, index: usize) -> Option<Operand> {
        let (parameter, next) = (&member.parameters[index], member.parameters.get(index + 1));
        let (program, Parameter { ty, annotations, .. }) = (code.program, parameter);
        let source = match PARTS.find(annotations) {
            Some(part) => decapitalise(part.class.rsplit('/').next()?),
            None if CONTENT.covers(program, ty.erased) => "requestBody".to_owned(),
            None if PAGING.covers(program, ty.erased) => "requestParam".to_owned(),
            None if ERRORS.covers(program, ty.erased) => "rejectedRequest".to_owned(),
            None if self.is_supplied(parameter) => return None,
            None if ty.class().is_some_and(|class| program.classes.is_application(class)) => {
                "modelAttribute".to_owned()
            }
            None => "requestParam".to_owned(),
        };
        // A handler that takes the errors is called in spite of them.
        let is_enforced = !next.is_some_and(|next| ERRORS.covers(program, next.ty.erased));
        let part = PARTS.find(annotations).filter(|_| source == "pathVariable");
        let variable = part.and_then(|part| name_in(part).or(parameter.name));
        let validation = Validation {
            routed: variable
                .and_then(|it| routes::pattern(&MAPPINGS, [&member.annotations, &self.annotations], &it)),
            constraints: if self.validates_parameters() { annotations } else { &[] },
            is_deep: is_enforced && (VALID.are_among(annotations) || is_validated(annotations)),
        };
        let value =
            Binder { survey: self.survey, source: &format!("Spring.{source}") }.bind(code, ty, validation)?;
        if source == "modelAttribute" {
            expose(code, MODEL_ATTRIBUTE.find(annotations), ty.erased, value);
        }
        Some(value)
    }

    /// From version 6.1 on, which has this exception, a controller needs no `@Validated`.
    fn validates_parameters(&self) -> bool {
        let built_in = sym!("org/springframework/web/method/annotation/HandlerMethodValidationException");
        match VALIDATED.find(&self.annotations) {
            Some(_) => is_validated(&self.annotations),
            None => self.survey.program.classes.declaration(built_in).is_some(),
        }
    }

    fn is_supplied(&self, Parameter { ty, annotations, .. }: &Parameter) -> bool {
        let program = self.survey.program;
        let is_resolved = || {
            ty.class().is_some_and(|class| program.classes.is_application(class))
                && annotations.iter().any(|annotation| program.classes.is_application(annotation.class))
                && !self.survey.concrete(RESOLVERS.classes().iter().copied()).is_empty()
        };
        SUPPLIED.are_among(annotations)
            || ATTRIBUTES.are_among(annotations)
            || ty
                .class()
                .is_some_and(|class| CONTEXT.enclose(class) && !program.classes.is_application(class))
            || [&OUTPUT, &MODEL].iter().any(|types| ty.class().is_some_and(|class| types.contains(class)))
            || is_resolved()
    }

    /// The value of a parameter that the framework supplies, where that is more than an unknown object.
    fn supplied(&self, code: &mut Code, parameter: &Parameter) -> Option<Operand> {
        let class = parameter.ty.class()?;
        let value = match ATTRIBUTES.find(&parameter.annotations) {
            Some(attribute) => {
                let name = match name_in(attribute).or(parameter.name) {
                    Some(name) => code.text(&name),
                    None => code.unknown(Type::Ref(string())),
                };
                code.model(&format!("Spring.{}", decapitalise(attribute.class.rsplit('/').next()?)), &[name])
            }
            None if OUTPUT.contains(class) => code.model("Spring.output", &[]),
            None if MODEL.contains(class) => code.model("Spring.model", &[]),
            None => return None,
        };
        Some(code.cast(value, parameter.ty.erased))
    }

    /// The value of an exception handler's parameter that is the exception.
    fn failure(&self, code: &mut Code, handler: &Annotation, parameter: &Parameter) -> Option<Operand> {
        let class = parameter.ty.class()?;
        let is_unreadable = code.program.hierarchy.ancestry(class).is_partial && class.ends_with("Exception");
        if !code.program.hierarchy.is_subtype(class, throwable()) && !is_unreadable {
            return None;
        }
        let mut caught: Vec<_> = handler.names("value").chain(handler.names("exception")).collect();
        if caught.is_empty() {
            caught.push(class);
        }
        if caught
            .iter()
            .any(|&class| REJECTIONS.enclose(class) && !code.program.classes.is_application(class))
        {
            let binder = Binder { survey: self.survey, source: "Spring.rejectedRequest" };
            let rejection = binder.bind(code, &parameter.ty, Validation::default())?;
            code.assign(parameter.value, rejection);
        }
        response::bind_failure(code, parameter.value, &caught);
        Some(parameter.value)
    }
}

/// Whether there is a `@Validated` for the default group.
fn is_validated(annotations: &[Annotation]) -> bool {
    VALIDATED.find(annotations).is_some_and(|validated| validated.values("value").is_empty())
}

fn name_in(annotation: &Annotation) -> Option<Symbol> {
    annotation.names("value").chain(annotation.names("name")).find(|name| !name.is_empty())
}

/// Puts a value into the model, by default under the name of its class.
fn expose(code: &mut Code, attribute: Option<&Annotation>, ty: Type, value: Operand) {
    let Some(class) = ty.class() else { return };
    let default = || decapitalise(class.rsplit(['/', '$']).next().unwrap_or_default());
    let name = code.text(&attribute.and_then(name_in).map_or_else(default, |name| name.to_string()));
    code.model("Spring.addAttribute", &[name, value]);
}
