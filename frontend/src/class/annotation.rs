//! Converts annotations, visible and invisible alike.

use cafebabe::attributes::{self, AnnotationElementValue as Value, AttributeData, AttributeInfo};
use jarward_ir::{Annotation, AnnotationValue, Constant, Symbol, Type};

use super::class_of;

/// Compilers keep their serialised symbol tables in these. The elements are large and of no use here.
const COMPILER_TABLES: [&str; 4] = [
    "kotlin/Metadata",
    "kotlin/jvm/internal/SourceDebugExtension",
    "scala/reflect/ScalaSignature",
    "scala/reflect/ScalaLongSignature",
];

pub(super) fn annotations(attributes: &[AttributeInfo<'_>]) -> Box<[Annotation]> {
    let lists = attributes.iter().filter_map(|attribute| match &attribute.data {
        AttributeData::RuntimeVisibleAnnotations(list) | AttributeData::RuntimeInvisibleAnnotations(list) => {
            Some(list)
        }
        _ => None,
    });
    lists.flatten().map(annotation).collect()
}

pub(super) fn parameter_annotations(
    attributes: &[AttributeInfo<'_>],
    count: usize,
) -> Box<[Box<[Annotation]>]> {
    let mut parameters = Vec::new();
    for attribute in attributes {
        if let AttributeData::RuntimeVisibleParameterAnnotations(lists)
        | AttributeData::RuntimeInvisibleParameterAnnotations(lists) = &attribute.data
        {
            parameters.resize(count, Vec::new());
            // Compilers leave out the leading parameters that they add to a constructor themselves.
            for (parameter, list) in parameters.iter_mut().rev().zip(lists.iter().rev()) {
                parameter.extend(list.annotations.iter().map(annotation));
            }
        }
    }
    parameters.into_iter().map(Vec::into_boxed_slice).collect()
}

fn annotation(annotation: &attributes::Annotation<'_>) -> Annotation {
    let class = class_of(&annotation.type_descriptor);
    let elements = if COMPILER_TABLES.contains(&class.as_str()) { &[] } else { &annotation.elements[..] };
    let elements = elements.iter().map(|element| (Symbol::new(&element.name), value(&element.value)));
    Annotation { class, elements: elements.collect() }
}

fn value(element: &Value<'_>) -> AnnotationValue {
    AnnotationValue::Constant(match element {
        Value::ByteConstant(number)
        | Value::CharConstant(number)
        | Value::ShortConstant(number)
        | Value::BooleanConstant(number)
        | Value::IntConstant(number) => Constant::Int(*number),
        Value::LongConstant(number) => Constant::Long(*number),
        Value::FloatConstant(number) => Constant::Float(number.to_bits()),
        Value::DoubleConstant(number) => Constant::Double(number.to_bits()),
        Value::StringConstant(text) => Constant::String(Symbol::new(text)),
        Value::ClassLiteral { class_name } => Constant::Class(match Type::parse(class_name) {
            Some(Type::Ref(class)) => class,
            Some(primitive) => Symbol::new(&primitive.to_string()),
            None => Symbol::new(class_name),
        }),
        Value::EnumConstant { type_name, const_name } => {
            return AnnotationValue::Enum { class: class_of(type_name), name: Symbol::new(const_name) };
        }
        Value::AnnotationValue(nested) => return AnnotationValue::Annotation(annotation(nested)),
        Value::ArrayValue(values) => return AnnotationValue::Array(values.iter().map(value).collect()),
    })
}
