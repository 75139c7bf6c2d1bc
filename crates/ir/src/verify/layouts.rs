//! Checks that each instruction's operands and result have the layouts that its operation needs.

use whittle_base::NumberType;

use super::fault::{Place, Verdict};
use crate::bits::truncated;
use crate::ids::Value;
use crate::layout::{Field, Form, LayoutId, Shape, WORD};
use crate::operation::{Binary, Callee, Managed, Operation, Unary};
use crate::program::{Function, Phase, Program, Terminator};

pub(super) fn check(program: &Program, phase: Phase, function: &Function) -> Verdict {
    let checker = Checker { program, phase, function };
    for block in function.block_ids() {
        let mut place = Place { block, step: 0 };
        for instruction in &function[block].instructions {
            let operands = checker.layouts_of(&instruction.operands);
            let result = function.layout(instruction.result);
            let fits = checker.operation(&instruction.operation, &operands, result);
            place.require(fits, "the layouts do not fit the operation")?;
            place.step += 1;
        }
        let fits = checker.terminator(&function[block].terminator);
        place.require(fits, "the layouts do not fit the terminator")?;
    }
    Ok(())
}

struct Checker<'a> {
    program: &'a Program,
    phase: Phase,
    function: &'a Function,
}

impl Checker<'_> {
    fn layouts_of(&self, values: &[Value]) -> Vec<LayoutId> {
        values.iter().map(|&value| self.function.layout(value)).collect()
    }

    fn is_expanded(&self) -> bool {
        self.phase == Phase::Expanded
    }

    /// Whether two layouts may meet. After expansion, pointers and lists need only the same form.
    fn agree(&self, left: LayoutId, right: LayoutId) -> bool {
        let layouts = &self.program.layouts;
        let is_word = |id| matches!(layouts.form(id), Form::Number(NumberType::U64));
        let is_list = |id: LayoutId| matches!(layouts[id].shape, Shape::List(_));
        let are_alike = || (is_word(left) && is_word(right)) || (is_list(left) && is_list(right));
        left.is_like(right) || (self.is_expanded() && are_alike())
    }

    fn all_agree(&self, found: &[LayoutId], wanted: &[LayoutId]) -> bool {
        found.len() == wanted.len() && found.iter().zip(wanted).all(|(&a, &b)| self.agree(a, b))
    }

    /// Whether some operands can be the values of some fields.
    fn fill(&self, operands: &[LayoutId], fields: &[Field]) -> bool {
        self.all_agree(operands, &fields.iter().map(|field| field.layout).collect::<Vec<_>>())
    }

    fn number(&self, layout: LayoutId) -> Option<NumberType> {
        let Form::Number(number) = self.program.layouts.form(layout) else { return None };
        self.agree(layout, LayoutId::number(number)).then_some(number)
    }

    fn is_union(&self, layout: LayoutId) -> bool {
        let layouts = &self.program.layouts;
        matches!(layouts[layout].shape, Shape::Union(_))
            || (layouts.is_recursive(layout) && !self.is_expanded())
    }

    fn variant(&self, union: LayoutId, variant: u32) -> Option<&[Field]> {
        let variants = self.program.layouts.variants(union);
        variants.get(variant as usize).filter(|_| self.is_union(union)).map(|fields| &fields[..])
    }

    fn terminator(&self, terminator: &Terminator) -> bool {
        let operands = self.layouts_of(terminator.operands());
        match terminator {
            Terminator::Jump(target, _) => {
                self.all_agree(&operands, &self.layouts_of(&self.function[*target].parameters))
            }
            Terminator::Switch { cases, .. } => {
                let variants = self.program.layouts.variants(operands[0]).len() as u128;
                let is_possible = |&(case, _): &(u128, _)| match self.number(operands[0]) {
                    Some(number) => !number.is_float() && truncated(case, number) == case,
                    None => self.is_union(operands[0]) && case < variants,
                };
                cases.iter().all(is_possible)
                    && cases.is_sorted_by(|left, right| left.0 < right.0)
                    && terminator.successors().all(|to| self.function[to].parameters.is_empty())
            }
            Terminator::Return(_) => self.agree(operands[0], self.function.result),
            Terminator::TailCall(callee, _) => self.call(*callee, &operands, self.function.result),
            Terminator::Crash(_) => operands[0].is_like(LayoutId::STR),
            Terminator::Unreachable => true,
        }
    }

    fn call(&self, callee: Callee, operands: &[LayoutId], result: LayoutId) -> bool {
        match callee {
            Callee::Function(id) => {
                let callee = &self.program[id];
                self.all_agree(operands, &callee.parameter_layouts())
                    && self.agree(result, callee.result)
            }
            Callee::Closure => !self.is_expanded() && operands.last() == Some(&LayoutId::FUNCTION),
            Callee::Address => operands.last() == Some(&WORD),
        }
    }

    fn operation(&self, operation: &Operation, operands: &[LayoutId], result: LayoutId) -> bool {
        let layouts = &self.program.layouts;
        let is = |wanted: &[LayoutId], gives| {
            self.all_agree(operands, wanted) && self.agree(result, gives)
        };
        let gives = |field: Option<&Field>| field.is_some_and(|it| self.agree(result, it.layout));
        match (operation, operands) {
            (Operation::Number(bits), []) => {
                self.number(result).is_some_and(|number| truncated(*bits, number) == *bits)
            }
            (Operation::Unary(unary), &[operand]) => self.unary(*unary, operand, result),
            (Operation::Binary(binary), &[a, b]) => self.binary(*binary, a, b, result),
            (Operation::Select, _) => {
                self.number(result).is_some() && is(&[LayoutId::BOOL, result, result], result)
            }
            (Operation::Record, _) => {
                matches!(layouts.form(result), Form::Record(fields) if self.fill(operands, fields))
            }
            (Operation::Field(field), &[record]) => {
                gives(layouts.fields(record).get(*field as usize))
            }
            (Operation::Tag(variant), _) => {
                self.variant(result, *variant).is_some_and(|fields| self.fill(operands, fields))
            }
            (Operation::Payload { variant, field }, &[union]) => {
                gives(self.variant(union, *variant).and_then(|all| all.get(*field as usize)))
            }
            (Operation::Discriminant, &[union]) => self.is_union(union) && result == LayoutId::U32,
            (Operation::Reinterpret, &[source]) => layouts[source].size == layouts[result].size,
            (Operation::Retag, &[source, LayoutId::U32]) => {
                let forms = (layouts.form(source), layouts.form(result));
                matches!(forms, (Form::Union(a), Form::Union(b)) if a.is_packed == b.is_packed)
                    && layouts[source].size == layouts[result].size
            }
            (Operation::Call(callee), _) => self.call(*callee, operands, result),
            (Operation::Runtime { .. }, _) => true,
            (Operation::Report(_), _) => is(&[LayoutId::STR], LayoutId::UNIT),
            (Operation::Address(_), _) => is(&[], WORD),
            (Operation::Load(_), _) => is(&[WORD], result),
            (Operation::Store(_), &[_, value]) => is(&[WORD, value], LayoutId::UNIT),
            (Operation::Allocate, _) => is(&[WORD], WORD),
            (Operation::Reallocate, _) => is(&[WORD; 3], WORD),
            (Operation::Deallocate, _) => is(&[WORD; 2], LayoutId::UNIT),
            (Operation::CopyBytes, _) => is(&[WORD; 3], LayoutId::UNIT),
            (Operation::EqualBytes, _) => is(&[WORD; 3], LayoutId::BOOL),
            (Operation::Managed(managed), _) => {
                !self.is_expanded() && self.managed(managed, operands, result)
            }
            _ => false,
        }
    }

    fn unary(&self, unary: Unary, operand: LayoutId, result: LayoutId) -> bool {
        self.number(operand).is_some_and(|number| match unary {
            Unary::Convert => self.number(result).is_some(),
            Unary::LeadingZeros | Unary::TrailingZeros | Unary::CountOnes => {
                number.is_integer() && result == LayoutId::U8
            }
            Unary::Negate | Unary::Absolute | Unary::SquareRoot | Unary::Floor | Unary::Ceiling => {
                number.is_float() && result == operand
            }
        })
    }

    fn binary(&self, binary: Binary, left: LayoutId, right: LayoutId, result: LayoutId) -> bool {
        use Binary::*;
        let applies = self.number(left).is_some_and(|number| match binary {
            Add | Subtract | Multiply | Divide => true,
            AddWrapping | SubtractWrapping => !number.is_float(),
            MultiplyHigh => number == NumberType::U64,
            AddOverflows | SubtractOverflows | MultiplyOverflows => true,
            Equal | NotEqual | Less | LessOrEqual => true,
            Remainder | MultiplyWrapping | And | Or | Xor => number.is_integer(),
            ShiftLeft | ShiftRight | ShiftRightZeroFill => number.is_integer(),
        });
        applies
            && self.agree(right, if binary.is_shift() { LayoutId::U8 } else { left })
            && self.agree(result, if binary.is_test() { LayoutId::BOOL } else { left })
    }

    fn managed(&self, managed: &Managed, operands: &[LayoutId], result: LayoutId) -> bool {
        let layouts = &self.program.layouts;
        let holds = |outer, inner| matches!(layouts[outer].shape, Shape::Box(content) if content.is_like(inner));
        match (managed, operands) {
            _ if managed.is_made_by_counting() && self.phase == Phase::Built => false,
            (Managed::Bytes(_), []) => result.is_like(LayoutId::STR),
            (Managed::Lookup(_), [LayoutId::U32]) => {
                self.number(result).is_some_and(|number| !number.is_signed())
            }
            (Managed::Global(id), []) => self.call(Callee::Function(*id), &[], result),
            (Managed::Closure(id), _) => {
                let last = if self.phase == Phase::Built { operands } else { &[result] };
                let parameters = self.program[*id].parameter_layouts();
                let first = parameters.len().saturating_sub(last.len());
                result == LayoutId::FUNCTION && self.all_agree(last, &parameters[first..])
            }
            (Managed::Box, &[content]) => holds(result, content),
            (Managed::Unbox, &[boxed]) => holds(boxed, result),
            (Managed::Capture { .. }, [LayoutId::FUNCTION]) | (Managed::Discard, [WORD]) => true,
            (Managed::Retain | Managed::Release, &[value]) => layouts[value].is_counted,
            (&Managed::Open(variant), &[value, ..]) => {
                layouts[value].is_counted
                    && (variant == 0 || self.variant(value, variant).is_some())
            }
            (Managed::Reuse(variant), [payload @ .., WORD]) => {
                self.operation(&Operation::Tag(*variant), payload, result)
            }
            (Managed::List | Managed::ListWithCapacity, _) => {
                self.list(managed, result, operands, result)
            }
            (_, &[list, ..]) => self.list(managed, list, operands, result),
            _ => false,
        }
    }

    fn list(
        &self,
        managed: &Managed,
        list: LayoutId,
        found: &[LayoutId],
        result: LayoutId,
    ) -> bool {
        use Managed::*;
        let Shape::List(element) = self.program.layouts[list].shape else { return false };
        let is =
            |wanted: &[LayoutId], gives| self.all_agree(found, wanted) && result.is_like(gives);
        match managed {
            List => found.iter().all(|&operand| operand.is_like(element)),
            ListWithCapacity => is(&[WORD], list),
            ListLength | ListCapacity => is(&[list], WORD),
            ListGet | ListTake => is(&[list, WORD], element),
            ListSlice | ListSwap => is(&[list, WORD, WORD], list),
            ListEqualBytes => is(&[list, list], LayoutId::BOOL),
            ListSet | ListPut => is(&[list, WORD, element], list),
            ListPush | ListPushFront | ListPushUnchecked => is(&[list, element], list),
            ListConcat => is(&[list, list], list),
            ListReserve => is(&[list, WORD], list),
            ListUnique => is(&[list], list),
            Bytes(_) | Lookup(_) | Global(_) | Closure(_) | Box | Unbox => false,
            Capture { .. } | Retain | Release | Open(_) | Reuse(_) | Discard => false,
        }
    }
}
