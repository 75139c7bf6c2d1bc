//! Writes one Cranelift function, and knows how compiled code reaches the runtime.
//!
//! The IR is already in SSA form, so instructions go straight into the function through a cursor.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{
    self, AbiParam, Block, BlockArg, ExtFuncData, ExternalName, FuncRef, GlobalValueData,
    InstBuilder, InstructionData, MemFlagsData, Opcode, SigRef, Signature, SourceLoc,
    StackSlotData, StackSlotKind, TrapCode, Type, UserExternalName, UserFuncName, Value, types,
};
use cranelift_codegen::isa::CallConv;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whittle_ir::Origin;
use whittle_runtime::native::{Service, offset};

use crate::code::Referent;
use crate::parts::WORD_SIZE;
use crate::{Generator, Purpose};

/// The type of an address or a size.
pub(crate) const WORD: Type = types::I64;

/// Accesses never trap, and may be at any alignment.
pub(crate) const MEMORY: MemFlagsData = MemFlagsData::new().with_notrap();

/// The registers that hold one value, or several in a row.
pub(crate) type Registers = SmallVec<[Value; 4]>;

/// What a finished function needs from the rest of the program and from the runtime.
#[derive(Default)]
pub(crate) struct Emitted {
    /// What each of its external names stands for.
    pub(crate) targets: Vec<Referent>,
    /// What each of its source locations stands for.
    pub(crate) origins: Vec<Origin>,
    pub(crate) transfer_size: u32,
    /// The bytes in its stack slots, or in the transfer area if that is more.
    pub(crate) memory_size: usize,
}

pub(crate) struct Emitter<'a> {
    pub(crate) generator: &'a Generator<'a>,
    /// Whether checks and fast paths give way to calls, so that the current block stays whole.
    pub(crate) avoids_branches: bool,
    cursor: FuncCursor<'a>,
    emitted: Emitted,
    names: FxHashMap<Referent, ExternalName>,
    callees: FxHashMap<(usize, SigRef), FuncRef>,
    signatures: FxHashMap<Signature, SigRef>,
    /// The blocks that stop the program, which are written last. Each place in the source has its
    /// own, so that the address of its call says which check failed.
    failures: Vec<(Service, SourceLoc, Block)>,
}

impl<'a> Emitter<'a> {
    pub(crate) fn new(
        generator: &'a Generator<'a>,
        function: &'a mut ir::Function,
        unit: usize,
    ) -> Self {
        if generator.options.purpose == Purpose::Dump {
            function.name = UserFuncName::testcase(generator.symbol(Referent::Unit(unit)));
        }
        Self {
            generator,
            avoids_branches: false,
            cursor: FuncCursor::new(function),
            emitted: Emitted::default(),
            names: FxHashMap::default(),
            callees: FxHashMap::default(),
            signatures: FxHashMap::default(),
            failures: Vec::new(),
        }
    }

    /// Gives the function its signature and enters its first block, whose parameters it returns.
    pub(crate) fn start(&mut self, signature: Signature) -> Registers {
        let entry = self.block();
        self.enter(entry);
        let parameters = signature.params.iter();
        let parameters = parameters.map(|one| self.parameter(entry, one.value_type)).collect();
        self.cursor.func.signature = signature;
        parameters
    }

    /// Writes the blocks that stop the program.
    pub(crate) fn finish(mut self) -> Emitted {
        for (service, location, block) in std::mem::take(&mut self.failures) {
            self.mark(location);
            self.enter_cold(block);
            let condition = self.word(true);
            self.stop(service, &[condition]);
        }
        let transfer_size = self.emitted.transfer_size as usize;
        Emitted { memory_size: self.emitted.memory_size.max(transfer_size), ..self.emitted }
    }

    /// Says where the code from now on comes from.
    pub(crate) fn locate(&mut self, origin: Origin) {
        let origins = &mut self.emitted.origins;
        if origins.last() != Some(&origin) {
            origins.push(origin);
            self.mark(self.location());
        }
    }

    /// A dump is easier to read without locations.
    fn mark(&mut self, location: SourceLoc) {
        if self.generator.options.purpose != Purpose::Dump {
            self.cursor.set_srcloc(location);
        }
    }

    /// That of the newest origin or, before the first, Cranelift's value for none.
    fn location(&self) -> SourceLoc {
        SourceLoc::new((self.emitted.origins.len() as u32).wrapping_sub(1))
    }

    pub(crate) fn ins(&mut self) -> impl InstBuilder<'_> {
        self.cursor.ins()
    }

    pub(crate) fn graph(&mut self) -> &mut ir::DataFlowGraph {
        &mut self.cursor.func.dfg
    }

    pub(crate) fn type_of(&self, value: Value) -> Type {
        self.cursor.func.dfg.value_type(value)
    }

    pub(crate) fn block(&mut self) -> Block {
        self.graph().make_block()
    }

    pub(crate) fn parameter(&mut self, block: Block, register: Type) -> Value {
        self.graph().append_block_param(block, register)
    }

    /// Places a block after the others, and writes to it from now on.
    pub(crate) fn enter(&mut self, block: Block) {
        self.cursor.func.layout.append_block(block);
        self.cursor.goto_bottom(block);
    }

    pub(crate) fn enter_cold(&mut self, block: Block) {
        self.enter(block);
        self.cursor.func.layout.set_cold(block);
    }

    pub(crate) fn is_cold(&self) -> bool {
        self.cursor.current_block().is_some_and(|block| self.cursor.func.layout.is_cold(block))
    }

    /// Goes on in a new block that is as cold as the current one.
    pub(crate) fn continue_in(&mut self, block: Block) {
        if self.is_cold() { self.enter_cold(block) } else { self.enter(block) }
    }

    /// Writes a cold block, and comes back to the current one.
    pub(crate) fn out_of_line(&mut self, block: Block, write: impl FnOnce(&mut Self)) {
        let position = self.cursor.position();
        self.enter_cold(block);
        write(self);
        self.cursor.set_position(position);
    }

    pub(crate) fn jump(&mut self, target: Block, arguments: &[Value]) {
        let arguments: SmallVec<[BlockArg; 8]> = arguments.iter().map(|&one| one.into()).collect();
        self.ins().jump(target, &arguments);
    }

    pub(crate) fn branch(&mut self, condition: Value, if_true: Block, if_false: Block) {
        self.ins().brif(condition, if_true, &[], if_false, &[]);
    }

    pub(crate) fn unreachable(&mut self) {
        self.ins().trap(TrapCode::unwrap_user(1));
    }

    /// Stops the program through `service` if the condition holds.
    pub(crate) fn fail_if(&mut self, condition: Value, service: Service) {
        if self.avoids_branches {
            let condition = self.resize(condition, WORD);
            self.service(service, &[condition]);
            return;
        }
        let failure = self.failure(service);
        let next = self.block();
        self.branch(condition, failure, next);
        self.continue_in(next);
    }

    /// A block that stops the program through `service`.
    fn failure(&mut self, service: Service) -> Block {
        let location = self.location();
        if let Some(&(other, at, block)) = self.failures.last()
            && (other, at) == (service, location)
        {
            return block;
        }
        let block = self.block();
        self.failures.push((service, location, block));
        block
    }

    /// Stops the program unless there is stack for another call.
    pub(crate) fn check_stack(&mut self) {
        let (context, pointer) = (self.context(), self.ins().get_stack_pointer(WORD));
        let limit = self.ins().load(WORD, MEMORY, context, offset::STACK_LIMIT as i32);
        let is_spent = self.ins().icmp(IntCC::UnsignedLessThan, pointer, limit);
        self.fail_if(is_spent, Service::StackOverflow);
    }

    /// An integer of up to 128 bits, from bits of which those beyond its width are dropped.
    pub(crate) fn integer(&mut self, register: Type, bits: u128) -> Value {
        if register == types::I128 {
            let (low, high) = (self.integer(WORD, bits), self.integer(WORD, bits >> u64::BITS));
            return self.ins().iconcat(low, high);
        }
        let bits = bits as u64 & u64::MAX >> (u64::BITS - register.bits());
        self.ins().iconst(register, bits.cast_signed())
    }

    pub(crate) fn word(&mut self, word: impl Into<u64>) -> Value {
        self.integer(WORD, word.into().into())
    }

    /// The zero-extended bits of a value that is an integer constant.
    pub(crate) fn constant(&self, value: Value) -> Option<u64> {
        let graph = &self.cursor.func.dfg;
        let definition = graph.insts[graph.value_def(value).inst()?];
        let InstructionData::UnaryImm { opcode: Opcode::Iconst, imm } = definition else {
            return None;
        };
        Some(imm.bits().cast_unsigned())
    }

    /// An integer at another width, cut or extended with zeros.
    pub(crate) fn resize(&mut self, value: Value, register: Type) -> Value {
        match self.type_of(value).bits().cmp(&register.bits()) {
            std::cmp::Ordering::Less => self.ins().uextend(register, value),
            std::cmp::Ordering::Equal => value,
            std::cmp::Ordering::Greater => self.ins().ireduce(register, value),
        }
    }

    /// The bits of a value in another kind of register, cut or extended with zeros.
    pub(crate) fn recast(&mut self, value: Value, register: Type) -> Value {
        let source = self.type_of(value);
        if source == register {
            return value;
        }
        let bits = self.bitcast(value, source.as_int());
        let bits = self.resize(bits, register.as_int());
        self.bitcast(bits, register)
    }

    fn bitcast(&mut self, value: Value, register: Type) -> Value {
        if self.type_of(value) == register {
            return value;
        }
        self.ins().bitcast(register, MemFlagsData::new(), value)
    }

    /// The address of `size` bytes of the function's frame that nothing else uses.
    pub(crate) fn slot(&mut self, size: u32) -> Value {
        self.emitted.memory_size += size as usize;
        let slot = StackSlotData::new(StackSlotKind::ExplicitSlot, size, WORD_SIZE.ilog2() as u8);
        let slot = self.cursor.func.create_sized_stack_slot(slot);
        self.ins().stack_addr(WORD, slot, 0)
    }

    pub(crate) fn context(&mut self) -> Value {
        self.ins().get_pinned_reg(WORD)
    }

    /// The context, for a function that is about to touch `size` bytes of the transfer area.
    pub(crate) fn context_for_transfer(&mut self, size: u32) -> Value {
        self.emitted.transfer_size = self.emitted.transfer_size.max(size);
        self.context()
    }

    /// Calls a service, with the context in front of the arguments if it takes that.
    pub(crate) fn service(&mut self, service: Service, arguments: &[Value]) -> Option<Value> {
        self.call_service(service, arguments, self.generator.back_end.default_call_conv())
    }

    /// Ends the block with a service that stops the program. As that never returns, the call may
    /// claim to preserve every register, which saves the register allocator most of its work on it.
    pub(crate) fn stop(&mut self, service: Service, arguments: &[Value]) {
        self.call_service(service, arguments, CallConv::PreserveAll);
        self.unreachable();
    }

    fn call_service(
        &mut self,
        service: Service,
        arguments: &[Value],
        convention: CallConv,
    ) -> Option<Value> {
        let context = self.context();
        let code = self.ins().load(WORD, MEMORY, context, offset::service(service) as i32);
        let context = service.takes_context().then_some(context);
        let arguments: Registers = context.into_iter().chain(arguments.iter().copied()).collect();
        let signature = word_signature(convention, arguments.len(), service.has_result().into());
        let signature = self.import(signature);
        let call = self.ins().call_indirect(signature, code, &arguments);
        self.graph().inst_results(call).first().copied()
    }

    /// Calls a service that has a result.
    pub(crate) fn service_result(&mut self, service: Service, arguments: &[Value]) -> Value {
        self.service(service, arguments).expect("the service has a result")
    }

    /// The function's reference to a signature, which it declares only once.
    pub(crate) fn import(&mut self, signature: Signature) -> SigRef {
        let function = &mut *self.cursor.func;
        let known = self.signatures.entry(signature);
        *known.or_insert_with_key(|signature| function.import_signature(signature.clone()))
    }

    pub(crate) fn callee(&mut self, unit: usize, signature: Signature) -> FuncRef {
        let (name, signature) = (self.name(Referent::Unit(unit)), self.import(signature));
        let callee = ExtFuncData { name, signature, colocated: true, patchable: false };
        let known = self.callees.entry((unit, signature));
        *known.or_insert_with(|| self.cursor.func.import_function(callee))
    }

    pub(crate) fn address(&mut self, target: Referent) -> Value {
        let (name, offset) = (self.name(target), 0.into());
        let symbol = GlobalValueData::Symbol { name, offset, colocated: true, tls: false };
        let symbol = self.cursor.func.create_global_value(symbol);
        self.ins().symbol_value(WORD, symbol)
    }

    fn name(&mut self, target: Referent) -> ExternalName {
        if self.generator.options.purpose == Purpose::Dump {
            return ExternalName::testcase(self.generator.symbol(target));
        }
        let name = self.names.entry(target).or_insert_with(|| {
            let name = UserExternalName::new(0, self.emitted.targets.len() as u32);
            self.emitted.targets.push(target);
            ExternalName::user(self.cursor.func.declare_imported_user_function(name))
        });
        name.clone()
    }
}

/// The signature of a function that takes and gives so many words.
pub(crate) fn word_signature(call_conv: CallConv, parameters: usize, results: usize) -> Signature {
    let words = |count| vec![AbiParam::new(WORD); count];
    Signature { params: words(parameters), returns: words(results), call_conv }
}

/// Where a byte of the transfer area lies from the context.
pub(crate) fn in_transfer(position: u32) -> i32 {
    (offset::TRANSFER as i32).saturating_add_unsigned(position)
}
