//! Lowers the instructions that do not transfer control.

use cafebabe::bytecode::{Opcode, PrimitiveArrayType};
use cafebabe::constant_pool::{Loadable, MemberRef, ObjectArrayType};
use jarward_ir::{
    BinaryOp, Call, CallKind, Constant, ElementKind, Expr, FieldRef, MethodRef, Numeric, Operand, Symbol,
    Type, sym,
};

use super::frame::{Frame, Width};
use super::{Host, Result};
use crate::class::{ClassError, class_of, constant, descriptor};

impl Host<'_> {
    /// `code` starts with the instruction's bytes; `method` is the name of the method that holds it.
    pub(super) fn execute(&mut self, opcode: &Opcode<'_>, code: &[u8], method: Symbol) -> Result<()> {
        use Opcode::*;
        let pool_index = || u16::from_be_bytes([code[1], code[2]]);
        let (kind, member) = match opcode {
            Getstatic(member) | Getfield(member) => {
                let field = self.field(pool_index(), member)?;
                let object = matches!(opcode, Getfield(_)).then(|| self.frame.pop()).transpose()?;
                self.frame.compute(Expr::LoadField { object, field: field.into() }, Width::of(field.ty));
                return Ok(());
            }
            Putstatic(member) | Putfield(member) => {
                let field = self.field(pool_index(), member)?.into();
                let value = self.frame.pop()?;
                let object = matches!(opcode, Putfield(_)).then(|| self.frame.pop()).transpose()?;
                self.frame.perform(Expr::StoreField { object, field, value });
                return Ok(());
            }
            Invokestatic(member) => (CallKind::Static, member),
            Invokespecial(member) => (CallKind::Special, member),
            Invokevirtual(member) | Invokeinterface(member, _) => (CallKind::Virtual, member),
            Invokedynamic(site) => return self.invoke_dynamic(site, method),
            _ => return self.frame.execute(opcode),
        };
        let method = self.method(pool_index(), member)?;
        self.frame.call(kind, method)
    }

    fn field(&mut self, index: u16, member: &MemberRef<'_>) -> Result<FieldRef> {
        if let Some(&field) = self.fields.get(&index) {
            return Ok(field);
        }
        let (class, name) = (Symbol::new(&member.class_name), Symbol::new(&member.name_and_type.name));
        let field = FieldRef { class, name, ty: value_type(&member.name_and_type.descriptor)? };
        self.fields.insert(index, field);
        Ok(field)
    }

    fn method(&mut self, index: u16, member: &MemberRef<'_>) -> Result<MethodRef> {
        if let Some(&method) = self.methods.get(&index) {
            return Ok(method);
        }
        let (class, name) = (Symbol::new(&member.class_name), Symbol::new(&member.name_and_type.name));
        let method = MethodRef { class, name, descriptor: descriptor(&member.name_and_type.descriptor)? };
        self.methods.insert(index, method);
        Ok(method)
    }
}

impl Frame {
    /// The instructions that need nothing of the class.
    fn execute(&mut self, opcode: &Opcode<'_>) -> Result<()> {
        use BinaryOp::*;
        use ElementKind::{Primitive, Reference};
        use Numeric::*;
        use Opcode::*;
        match opcode {
            Nop => {}
            AconstNull => self.push(Operand::Null, Width::Single),
            IconstM1 => self.constant(Constant::Int(-1)),
            Iconst0 => self.constant(Constant::Int(0)),
            Iconst1 => self.constant(Constant::Int(1)),
            Iconst2 => self.constant(Constant::Int(2)),
            Iconst3 => self.constant(Constant::Int(3)),
            Iconst4 => self.constant(Constant::Int(4)),
            Iconst5 => self.constant(Constant::Int(5)),
            Bipush(value) => self.constant(Constant::Int((*value).into())),
            Sipush(value) => self.constant(Constant::Int((*value).into())),
            Lconst0 => self.constant(Constant::Long(0)),
            Lconst1 => self.constant(Constant::Long(1)),
            Fconst0 => self.constant(Constant::Float(0_f32.to_bits())),
            Fconst1 => self.constant(Constant::Float(1_f32.to_bits())),
            Fconst2 => self.constant(Constant::Float(2_f32.to_bits())),
            Dconst0 => self.constant(Constant::Double(0_f64.to_bits())),
            Dconst1 => self.constant(Constant::Double(1_f64.to_bits())),
            Ldc(loadable) | LdcW(loadable) | Ldc2W(loadable) => match loadable {
                Loadable::LiteralConstant(literal) => self.constant(constant(literal)),
                Loadable::ClassInfo(class) => self.constant(Constant::Class(Symbol::new(class))),
                Loadable::MethodHandle(_) => self.unknown(Type::Ref(sym!("java/lang/invoke/MethodHandle"))),
                Loadable::MethodType(_) => self.unknown(Type::Ref(sym!("java/lang/invoke/MethodType"))),
                Loadable::Dynamic(dynamic) => self.unknown(value_type(&dynamic.name_and_type.descriptor)?),
            },

            Iload(slot) | Fload(slot) | Aload(slot) => self.load(*slot, Width::Single),
            Lload(slot) | Dload(slot) => self.load(*slot, Width::Double),
            Istore(slot) | Lstore(slot) | Fstore(slot) | Dstore(slot) | Astore(slot) => self.store(*slot)?,
            Iinc(slot, step) => {
                let local = self.local(*slot);
                self.assign(local, Expr::Binary(Add, Int, Operand::Reg(local), Operand::Int((*step).into())));
            }

            Pop => self.discard(1)?,
            Pop2 => self.discard(2)?,
            Dup => self.duplicate(1, 0)?,
            DupX1 => self.duplicate(1, 1)?,
            DupX2 => self.duplicate(1, 2)?,
            Dup2 => self.duplicate(2, 0)?,
            Dup2X1 => self.duplicate(2, 1)?,
            Dup2X2 => self.duplicate(2, 2)?,
            Swap => self.swap()?,

            Iadd => self.binary(Add, Int)?,
            Ladd => self.binary(Add, Long)?,
            Fadd => self.binary(Add, Float)?,
            Dadd => self.binary(Add, Double)?,
            Isub => self.binary(Sub, Int)?,
            Lsub => self.binary(Sub, Long)?,
            Fsub => self.binary(Sub, Float)?,
            Dsub => self.binary(Sub, Double)?,
            Imul => self.binary(Mul, Int)?,
            Lmul => self.binary(Mul, Long)?,
            Fmul => self.binary(Mul, Float)?,
            Dmul => self.binary(Mul, Double)?,
            Idiv => self.binary(Div, Int)?,
            Ldiv => self.binary(Div, Long)?,
            Fdiv => self.binary(Div, Float)?,
            Ddiv => self.binary(Div, Double)?,
            Irem => self.binary(Rem, Int)?,
            Lrem => self.binary(Rem, Long)?,
            Frem => self.binary(Rem, Float)?,
            Drem => self.binary(Rem, Double)?,
            Ishl => self.binary(Shl, Int)?,
            Lshl => self.binary(Shl, Long)?,
            Ishr => self.binary(Shr, Int)?,
            Lshr => self.binary(Shr, Long)?,
            Iushr => self.binary(Ushr, Int)?,
            Lushr => self.binary(Ushr, Long)?,
            Iand => self.binary(And, Int)?,
            Land => self.binary(And, Long)?,
            Ior => self.binary(Or, Int)?,
            Lor => self.binary(Or, Long)?,
            Ixor => self.binary(Xor, Int)?,
            Lxor => self.binary(Xor, Long)?,
            Lcmp => self.binary(Compare, Long)?,
            Fcmpl | Fcmpg => self.binary(Compare, Float)?,
            Dcmpl | Dcmpg => self.binary(Compare, Double)?,
            Ineg => self.unary(width(Int), |value| Expr::Negate(Int, value))?,
            Lneg => self.unary(width(Long), |value| Expr::Negate(Long, value))?,
            Fneg => self.unary(width(Float), |value| Expr::Negate(Float, value))?,
            Dneg => self.unary(width(Double), |value| Expr::Negate(Double, value))?,

            I2b => self.convert(Int, Byte)?,
            I2c => self.convert(Int, Char)?,
            I2s => self.convert(Int, Short)?,
            I2l => self.convert(Int, Long)?,
            I2f => self.convert(Int, Float)?,
            I2d => self.convert(Int, Double)?,
            L2i => self.convert(Long, Int)?,
            L2f => self.convert(Long, Float)?,
            L2d => self.convert(Long, Double)?,
            F2i => self.convert(Float, Int)?,
            F2l => self.convert(Float, Long)?,
            F2d => self.convert(Float, Double)?,
            D2i => self.convert(Double, Int)?,
            D2l => self.convert(Double, Long)?,
            D2f => self.convert(Double, Float)?,

            Aaload => self.load_element(Reference)?,
            Baload => self.load_element(Primitive(Byte))?,
            Caload => self.load_element(Primitive(Char))?,
            Saload => self.load_element(Primitive(Short))?,
            Iaload => self.load_element(Primitive(Int))?,
            Laload => self.load_element(Primitive(Long))?,
            Faload => self.load_element(Primitive(Float))?,
            Daload => self.load_element(Primitive(Double))?,
            Aastore => self.store_element(Reference)?,
            Bastore => self.store_element(Primitive(Byte))?,
            Castore => self.store_element(Primitive(Char))?,
            Sastore => self.store_element(Primitive(Short))?,
            Iastore => self.store_element(Primitive(Int))?,
            Lastore => self.store_element(Primitive(Long))?,
            Fastore => self.store_element(Primitive(Float))?,
            Dastore => self.store_element(Primitive(Double))?,
            Arraylength => self.unary(Width::Single, Expr::ArrayLength)?,

            New(class) => self.compute(Expr::New(Symbol::new(class)), Width::Single),
            Newarray(element) => self.new_array(primitive_array(*element), 1)?,
            Anewarray(ObjectArrayType::BinaryName(name)) => {
                self.new_array(Symbol::new(&format!("[L{name};")), 1)?;
            }
            Anewarray(ObjectArrayType::ArrayType(element)) => {
                self.new_array(Symbol::new(&format!("[{element}")), 1)?;
            }
            Multianewarray(class, dimensions) => self.new_array(class_name(class), (*dimensions).into())?,
            Checkcast(class) => self.unary(Width::Single, |value| Expr::Cast(value, class_name(class)))?,
            Instanceof(class) => {
                self.unary(Width::Single, |value| Expr::InstanceOf(value, class_name(class)))?;
            }
            Monitorenter => self.pop().map(|object| self.perform(Expr::MonitorEnter(object)))?,
            Monitorexit => self.pop().map(|object| self.perform(Expr::MonitorExit(object)))?,
            _ => return Err(ClassError::new(format!("reserved opcode {opcode:?}"))),
        }
        Ok(())
    }

    /// Pops the arguments and pushes the result.
    pub(super) fn call(&mut self, kind: CallKind, method: MethodRef) -> Result<()> {
        let arguments =
            self.pop_many(method.descriptor.parameters().len() + usize::from(kind != CallKind::Static))?;
        self.evaluate(Expr::Call(Box::new(Call { kind, method, arguments })), method.descriptor.result());
        Ok(())
    }

    pub(super) fn unknown(&mut self, ty: Type) {
        if ty != Type::Void {
            self.compute(Expr::Unknown(Box::new(ty)), Width::of(ty));
        }
    }

    fn constant(&mut self, constant: Constant) {
        match constant {
            Constant::Int(value) => self.push(Operand::Int(value), Width::Single),
            Constant::Long(_) | Constant::Double(_) => self.compute(Expr::Constant(constant), Width::Double),
            _ => self.compute(Expr::Constant(constant), Width::Single),
        }
    }

    pub(super) fn unary(&mut self, result: Width, expr: impl FnOnce(Operand) -> Expr) -> Result<()> {
        self.pop().map(|value| self.compute(expr(value), result))
    }

    pub(super) fn convert(&mut self, from: Numeric, to: Numeric) -> Result<()> {
        self.unary(width(to), |value| Expr::Convert { from, to, value })
    }

    fn binary(&mut self, op: BinaryOp, numeric: Numeric) -> Result<()> {
        let [left, right] = self.pop_array()?;
        let result = if op == BinaryOp::Compare { Width::Single } else { width(numeric) };
        self.compute(Expr::Binary(op, numeric, left, right), result);
        Ok(())
    }

    fn load_element(&mut self, kind: ElementKind) -> Result<()> {
        let [array, index] = self.pop_array()?;
        let result = match kind {
            ElementKind::Primitive(numeric) => width(numeric),
            ElementKind::Reference => Width::Single,
        };
        self.compute(Expr::LoadElement { kind, array, index }, result);
        Ok(())
    }

    fn store_element(&mut self, kind: ElementKind) -> Result<()> {
        let [array, index, value] = self.pop_array()?;
        self.perform(Expr::StoreElement { kind, array, index, value });
        Ok(())
    }

    fn new_array(&mut self, class: Symbol, dimensions: usize) -> Result<()> {
        if !(1..=class.bytes().take_while(|&byte| byte == b'[').count()).contains(&dimensions) {
            return Err(ClassError::new(format!("{class} is not an array class of {dimensions} dimensions")));
        }
        let lengths = self.pop_many(dimensions)?;
        self.compute(Expr::NewArray { class, lengths }, Width::Single);
        Ok(())
    }
}

fn width(numeric: Numeric) -> Width {
    if matches!(numeric, Numeric::Long | Numeric::Double) { Width::Double } else { Width::Single }
}

pub(super) fn value_type(descriptor: &str) -> Result<Type> {
    let parsed = Type::parse(descriptor).filter(|&ty| ty != Type::Void);
    parsed.ok_or_else(|| ClassError::new(format!("malformed field descriptor {descriptor:?}")))
}

fn class_name(class: &ObjectArrayType<'_>) -> Symbol {
    match class {
        ObjectArrayType::ArrayType(descriptor) => class_of(descriptor),
        ObjectArrayType::BinaryName(name) => Symbol::new(name),
    }
}

fn primitive_array(element: PrimitiveArrayType) -> Symbol {
    match element {
        PrimitiveArrayType::Boolean => sym!("[Z"),
        PrimitiveArrayType::Byte => sym!("[B"),
        PrimitiveArrayType::Char => sym!("[C"),
        PrimitiveArrayType::Short => sym!("[S"),
        PrimitiveArrayType::Int => sym!("[I"),
        PrimitiveArrayType::Long => sym!("[J"),
        PrimitiveArrayType::Float => sym!("[F"),
        PrimitiveArrayType::Double => sym!("[D"),
    }
}
