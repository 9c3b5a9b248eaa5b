//! The one dispatch over techniques.

use crate::document::Evidence;
use crate::orders::{Parameter, Template, Tuner};
use crate::problem::{Problem, Question, Scope};
use crate::techniques::{self, Environment, Found, Nature, Processor, Rejection};
use crate::trs::Rule;

macro_rules! techniques {
    ($($variant:ident => $folder:ident,)*) => {
        /// Everything that the prover can attempt, with its parameters.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Technique {
            $($variant(techniques::$folder::Search),)*
        }

        impl std::ops::Deref for Technique {
            type Target = dyn Processor;

            fn deref(&self) -> &Self::Target {
                match self {
                    $(Self::$variant(search) => search,)*
                }
            }
        }

        impl std::ops::DerefMut for Technique {
            fn deref_mut(&mut self) -> &mut Self::Target {
                match self {
                    $(Self::$variant(search) => search,)*
                }
            }
        }
    };
}

techniques! {
    VariableCondition => variable_condition,
    DependencyPairs => dependency_pairs,
    GivenPairs => given_pairs,
    Graph => dependency_graph,
    Direct => direct,
    Pinned => pinned,
    ReductionPair => reduction_pair,
    RuleRemoval => rule_removal,
    Shrinking => shrinking,
    Subterm => subterm,
    SizeChange => size_change,
    Innermost => innermost,
    Transformation => transformation,
    Uncurrying => uncurrying,
    Reversal => reversal,
    Loop => loops,
    OwnLoop => own_loop,
    Pattern => patterns,
    AnyStrategy => any_strategy,
    EncodedLoop => encoded_loop,
    WeakCopies => weak_copies,
    Parts => parts,
    Flattening => flattening,
    Stacks => stacks,
    NoRules => no_rules,
    Relaxation => relaxation,
    UsableRules => usable_rules,
    QReduction => q_reduction,
    Handover => handover,
    Constants => constants,
    SemanticLabelling => semantic_labelling,
    RootLabelling => root_labelling,
    MatchBounds => match_bounds,
    TileWeights => tile_weights,
    SparseTiling => sparse_tiling,
    Automaton => automata,
    SpecialPairs => special_pairs,
    Unravelling => unravelling,
    Decoding => decoding,
    ContextExtension => context_extension,
    BoundedIncrease => bounded_increase,
    ConstantRemoval => constant_removal,
    ForeignRules => foreign_rules,
    Convergence => convergence,
    Orthogonality => orthogonality,
    KnuthBendix => knuth_bendix,
    Closedness => closedness,
    ClosingSystem => closing_system,
    RuleLabelling => rule_labelling,
    RedundantRules => redundant_rules,
    Decomposition => decomposition,
    RelativeJoins => relative_joins,
    Modulo => modulo,
    Fork => forks,
    LazyBranches => lazy_branches,
    Lemmas => lemmas,
    Thunks => thunks,
}

impl Technique {
    /// The paper's processor.
    pub const LPO: Self = Self::by(Template::LPO);
    /// One LPO for all rules.
    pub const DIRECT_LPO: Self = Self::Direct(crate::techniques::direct::Search(Template::LPO));

    /// The reduction pair processor with a family of orders.
    pub const fn by(template: Template) -> Self {
        Self::ReductionPair(techniques::reduction_pair::Search(template))
    }

    pub fn name(&self) -> &'static str {
        self.descriptor().name
    }

    pub fn nature(&self) -> Nature {
        self.descriptor().nature
    }

    pub fn scope(&self) -> Scope {
        self.descriptor().scope
    }

    /// The parameters that a user may set.
    pub fn numbers(mut self) -> Vec<Parameter> {
        let mut tuner = Tuner::default();
        self.tune(&mut tuner);
        tuner.parameters
    }

    /// The technique with the parameter at `index` of `numbers` as close to `value` as it can be.
    pub fn with_number(mut self, index: usize, value: i32) -> Self {
        self.tune(&mut Tuner::setting(index, value));
        self
    }

    /// Returns the reason for refusal, unless the technique may be tried on `problem` in a proof about `input`.
    pub fn admits(&self, problem: &Problem, input: &Question) -> Result<(), Rejection> {
        let scope = self.scope();
        match self.nature() {
            Nature::Disproving => scope.admits_refuting(problem, input),
            Nature::Routine | Nature::Simplifying | Nature::Speculative => scope.admits(problem),
        }
    }

    /// The evidence for a refusal of `problem`. One that is out of scope needs none.
    pub fn evidence_against<'a>(
        &self,
        problem: &'a Problem,
        input: &Question,
    ) -> Option<Evidence<'a>> {
        self.admits(problem, input).ok()?;
        self.refusal_evidence(problem)
    }

    /// Whether CPF can express what the technique finds on `problem`, in a proof about `input`.
    pub fn is_certifiable(&self, problem: &Problem, input: &Question) -> bool {
        let is_join = |rule: &Rule| rule.conditions().iter().any(|condition| condition.is_join);
        input
            .kind()
            .has_certificate(self.nature() == Nature::Disproving)
            && !(input.trs.has_conditions() && input.trs.rules().iter().any(is_join))
            && self.descriptor().is_certified
            && self.fits_certificate(problem)
    }

    /// Searches, unless the problem is out of scope.
    pub fn attempt(&self, problem: &Problem, environment: &mut Environment) -> Found {
        self.admits(problem, environment.input)?;
        self.search(problem, environment)
    }
}
