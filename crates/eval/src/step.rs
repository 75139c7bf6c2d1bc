//! The machine's own instructions, in which every slot, offset and width is worked out.

use whittle_base::NumberType;
use whittle_ir::layout::LayoutId;
use whittle_ir::{Binary, Origin, Unary};
use whittle_runtime::{Function, Report};

/// A word of the current frame. A value takes as many consecutive slots as its bytes need, and a
/// number is zero-extended to fill its own.
pub(crate) type Slot = u32;

/// A position in [`Code::steps`].
pub(crate) type Label = u32;

/// Work on this many bytes counts as one step.
pub(crate) const BYTES_PER_STEP: u64 = 64;

/// A run of bits within one slot.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bits {
    pub(crate) slot: Slot,
    pub(crate) shift: u8,
    /// From 1 to 64.
    pub(crate) width: u8,
}

impl Bits {
    /// The number that fills these bits, before it is shifted into place.
    #[inline(always)]
    pub(crate) fn mask(self) -> u64 {
        u64::MAX >> (64 - self.width)
    }
}

/// The slots of an operation on two values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slots {
    pub(crate) to: Slot,
    pub(crate) left: Slot,
    pub(crate) right: Slot,
}

/// One instruction of the machine.
#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub(crate) enum Step {
    Constant { to: Slot, bits: u64 },
    Zero { to: Slot, words: u32 },
    Move { to: Slot, from: Slot },
    MoveIf { condition: Slot, to: Slot, from: Slot },
    Copy { to: Slot, from: Slot, words: u32 },
    /// Fills a whole slot with some bits, zero-extended.
    Extract { to: Slot, from: Bits },
    /// Replaces some bits with as many from another slot.
    Insert { to: Bits, from: Bits },
    /// Traps unless a discriminant is at least `first`, and below `end`.
    CheckTag { tag: Bits, first: u32, end: u32 },
    /// Counts the work of the next step, which moves a large value, against the limit on steps.
    Charge { bytes: u64 },

    /// The commonest cases of `Binary`, on the whole words that counts and addresses are.
    AddWords(Slots),
    SubtractWords(Slots),
    MultiplyWords(Slots),
    AndWords(Slots),
    EqualWords(Slots),
    LessWords(Slots),
    /// Any other operation on numbers of at most one word.
    Binary { operation: Binary, number: NumberType, slots: Slots },
    WideBinary { operation: Binary, number: NumberType, slots: Slots },
    Unary { operation: Unary, number: NumberType, result: NumberType, to: Slot, from: Slot },

    /// Reads a value, of which only the padding may be uninitialised.
    Load { to: Slot, address: Slot, offset: u32, size: u32, layout: LayoutId },
    Store { from: Slot, address: Slot, offset: u32, size: u32 },
    /// The same for a number of one word, which has no padding.
    LoadWord { to: Slot, address: Slot, offset: u32 },
    StoreWord { from: Slot, address: Slot, offset: u32 },
    /// Finds its operands one after another from a slot, and leaves its results there likewise.
    Service { service: Service, operands: Slot },

    Jump(Label),
    /// Jumps if a slot holds this number.
    JumpIf { slot: Slot, number: u64, target: Label },
    JumpUnless { slot: Slot, number: u64, target: Label },
    /// Jumps to the case in one of [`Code::switches`] for a number of one or two words, if any.
    Switch { slot: Slot, words: u32, table: u32 },
    /// Starts a frame at `frame`, where the arguments are and where the result will be.
    Call { callee: CallTarget, frame: Slot, words: u32 },
    /// Moves the arguments to the start of this frame, and hands it over.
    TailCall { callee: CallTarget, arguments: Slot, words: u32 },
    /// Ends the frame, whose first slots hold the result.
    Return,
    Unreachable,
    IllFormed,
}

impl Step {
    /// How many bytes it moves, if it moves a whole value of any size.
    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "the other steps move a few words, or count their own"
    )]
    pub(crate) fn bytes_moved(self) -> u64 {
        match self {
            Self::Zero { words, .. } | Self::Copy { words, .. } | Self::TailCall { words, .. } => {
                8 * u64::from(words)
            }
            Self::Load { size, .. } | Self::Store { size, .. } => size.into(),
            _ => 0,
        }
    }
}

/// An operation that the heap, the host or the runtime carries out.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Service {
    Allocate,
    Reallocate,
    Deallocate,
    CopyBytes,
    EqualBytes,
    Report(Report),
    Crash,
    Runtime(Function),
}

/// What a call runs.
#[derive(Clone, Copy, Debug)]
pub(crate) enum CallTarget {
    /// The function at this position in [`Code::functions`].
    Function(u32),
    /// The function whose address is in the slot just after the arguments.
    Address,
}

/// A whole program as steps.
#[derive(Debug, Default)]
pub(crate) struct Code {
    pub(crate) steps: Vec<Step>,
    pub(crate) functions: Vec<Entry>,
    /// The cases of each switch, in ascending order.
    pub(crate) switches: Vec<Box<[(u128, Label)]>>,
    /// The first step of each stretch that comes from one place, in ascending order.
    pub(crate) origins: Vec<(Label, Origin)>,
}

/// What a call needs to know of a function.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub(crate) start: Label,
    pub(crate) parameter_words: u32,
    /// The most slots that the function touches, the arguments of its calls included.
    pub(crate) frame_words: u32,
}

impl Code {
    /// Notes where the steps from now on come from.
    pub(crate) fn locate(&mut self, origin: Origin) {
        if self.origins.last().is_none_or(|&(_, last)| last != origin) {
            self.origins.push((self.steps.len() as Label, origin));
        }
    }

    pub(crate) fn origin_at(&self, label: Label) -> Origin {
        let after = self.origins.partition_point(|&(first, _)| first <= label);
        self.origins[..after].last().map_or(Origin::NONE, |&(_, origin)| origin)
    }

    /// The position of the function that a step belongs to.
    pub(crate) fn function_at(&self, label: Label) -> usize {
        self.functions.partition_point(|entry| entry.start <= label).saturating_sub(1)
    }
}
