//! Folds a switch on a constant of an enum, by reading the static initialisers that compilers write for it.

use jarward_ir::{Expr, FieldRef, Flags, MethodRef, Operand, Stmt, sym};

use super::builder::Builder;
use super::graph::{NodeId, Op};
use crate::program::{FieldId, constructor};

impl<'db> Builder<'db> {
    /// `constant.ordinal()`.
    pub(super) fn fold_ordinal(&mut self, method: MethodRef, arguments: &[NodeId]) -> Option<NodeId> {
        let [constant] = *arguments else { return None };
        let ordinal =
            self.ordinal(self.drafts.as_enum(constant).filter(|_| method.name == sym!("ordinal"))?)?;
        Some(self.drafts.int(ordinal))
    }

    /// `table[ordinal]`, where a compiler's own table gives the number of the case.
    pub(super) fn fold_switch_case(&mut self, table: NodeId, ordinal: NodeId) -> Option<NodeId> {
        let (&Op::Load(table), ordinal) = (self.drafts.op(table), self.drafts.as_int(ordinal)?) else {
            return None;
        };
        let (_, declared) = self.program.classes.field(table)?;
        let is_table =
            ["$SwitchMap$", "$EnumSwitchMapping$"].iter().any(|start| declared.name.starts_with(start));
        if !is_table || !declared.flags.contains(Flags::STATIC | Flags::FINAL) {
            return None;
        }
        let (mut case, mut is_read) = (0, false);
        for window in self.initialiser(table)?.flat_map(|statements| statements.windows(4)) {
            if let [first, second, _, last] = window
                && let Expr::StoreElement { value: Operand::Int(number), .. } = last.expr
                && self.loaded(first) == Some(table)
            {
                is_read = true;
                if self.ordinal(self.loaded(second)?)? == ordinal {
                    case = number;
                }
            }
        }
        is_read.then(|| self.drafts.int(case))
    }

    /// The second argument of the constructor that makes the constant.
    fn ordinal(&self, constant: FieldId) -> Option<i32> {
        self.initialiser(constant)?.flat_map(|statements| statements.windows(2)).find_map(|pair| {
            let (Expr::Call(call), Expr::StoreField { field, value, .. }) = (&pair[0].expr, &pair[1].expr)
            else {
                return None;
            };
            let [made, _, Operand::Int(ordinal), ..] = *call.arguments else { return None };
            (call.method.name == constructor() && made == *value && self.field(**field) == Some(constant))
                .then_some(ordinal)
        })
    }

    /// The blocks of the static initialiser of the field's class.
    fn initialiser(&self, field: FieldId) -> Option<impl Iterator<Item = &'db [Stmt]> + use<'db>> {
        let (class, _) = self.program.classes.field(field)?;
        let (method, _) =
            self.program.classes.methods_of(class).find(|(_, it)| it.name == sym!("<clinit>"))?;
        Some(self.db.body(method)?.blocks.iter().map(|block| &*block.stmts))
    }

    fn loaded(&self, statement: &Stmt) -> Option<FieldId> {
        let Expr::LoadField { object: None, field } = &statement.expr else { return None };
        self.field(**field)
    }

    fn field(&self, field: FieldRef) -> Option<FieldId> {
        self.program.resolver.resolve_field(field)
    }
}
