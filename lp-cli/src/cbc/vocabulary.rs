//! The words of CBC's command line, and what each means here.
//!
//! They are spelt as CBC 2.10 lists them: in `sec(onds)`, the part in parentheses may be cut short
//! or left out. Case does not matter.

use lp_core::{Method, Sense};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Command {
    /// Takes the next word as its value.
    Set(Setting),
    Sense(Sense),
    /// Solves the model, integers and all.
    Solve,
    /// Solves the model without its integrality.
    SolveRelaxation(Method),
    /// Prints the model's size, as every run does.
    Statistics,
    Help,
    Stop,
    /// Only prepares CBC's own solver.
    TuningAction,
    /// Changes the answer or uses a file, so it cannot be ignored.
    Unsupported,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Setting {
    Model,
    Start,
    SolutionFile,
    BasisIn,
    BasisOut,
    Printing,
    Direction,
    Seconds,
    TimeMode,
    Iterations,
    Nodes,
    Solutions,
    RelativeGap,
    AbsoluteGap,
    Threads,
    Seed,
    Presolve,
    Scaling,
    Perturbation,
    PrimalTolerance,
    DualTolerance,
    LogLevel,
    /// Only tunes CBC's own solver.
    Tuning,
}

const COMMANDS: &[(&str, Command)] = &[
    ("import", Command::Set(Setting::Model)),
    ("mips(tart)", Command::Set(Setting::Start)),
    ("solu(tion)", Command::Set(Setting::SolutionFile)),
    ("basisI(n)", Command::Set(Setting::BasisIn)),
    ("basisO(ut)", Command::Set(Setting::BasisOut)),
    ("printi(ngOptions)", Command::Set(Setting::Printing)),
    ("direction", Command::Set(Setting::Direction)),
    ("sec(onds)", Command::Set(Setting::Seconds)),
    ("timeM(ode)", Command::Set(Setting::TimeMode)),
    ("maxIt(erations)", Command::Set(Setting::Iterations)),
    ("maxN(odes)", Command::Set(Setting::Nodes)),
    ("maxSo(lutions)", Command::Set(Setting::Solutions)),
    ("ratio(Gap)", Command::Set(Setting::RelativeGap)),
    ("allow(ableGap)", Command::Set(Setting::AbsoluteGap)),
    ("thread(s)", Command::Set(Setting::Threads)),
    ("randomS(eed) randomC(bcSeed)", Command::Set(Setting::Seed)),
    ("presolve", Command::Set(Setting::Presolve)),
    ("scal(ing)", Command::Set(Setting::Scaling)),
    ("perturb(ation)", Command::Set(Setting::Perturbation)),
    ("primalT(olerance)", Command::Set(Setting::PrimalTolerance)),
    ("dualT(olerance)", Command::Set(Setting::DualTolerance)),
    ("log(Level)", Command::Set(Setting::LogLevel)),
    ("max(imize)", Command::Sense(Sense::Maximize)),
    ("min(imize)", Command::Sense(Sense::Minimize)),
    ("solv(e) branch(AndCut)", Command::Solve),
    (
        "initialS(olve) either(Simplex) barr(ier)",
        Command::SolveRelaxation(Method::Auto),
    ),
    ("primalS(implex)", Command::SolveRelaxation(Method::Primal)),
    ("dualS(implex)", Command::SolveRelaxation(Method::Dual)),
    ("stat(istics)", Command::Statistics),
    ("help h ?", Command::Help),
    ("stop quit exit end version", Command::Stop),
    (TUNING_SETTINGS, Command::Set(Setting::Tuning)),
    (TUNING_ACTIONS, Command::TuningAction),
    (UNSUPPORTED, Command::Unsupported),
];

const TUNING_SETTINGS: &str = "\
    allC(ommands) artif(icialCost) auto(Scale) biasLU bscale chol(esky) clique(Cuts) \
    combine(Solutions) combine2(Solutions) constraint(fromCutoff) cost(Strategy) cplex(Use) crash \
    cross(over) cutD(epth) cutL(ength) cuts(OnOff) decomp(ose) dense(Threshold) depth(MiniBab) \
    dextra3 dextra4 Dins diveO(pt) diveS(olves) DivingC(oefficient) DivingF(ractional) \
    DivingG(uided) DivingL(ineSearch) DivingP(seudoCost) DivingS(ome) DivingV(ectorLength) \
    dualB(ound) dualize dualP(ivot) dw(Heuristic) error(sAllowed) expensive(Strong) exper(iment) \
    extra1 extra2 extra3 extra4 extraV(ariables) fact(orization) feas(ibilityPump) fix(OnDj) \
    flow(CoverCuts) force(Solution) fraction(forBAB) gamma GMI(Cuts) gomory(Cuts) \
    greedy(Heuristic) heur(isticsOnOff) hOp(tions) hot(StartMaxIts) idiot(Crash) inc(rement) \
    inf(easibilityWeight) integerT(olerance) keepN(ames) KKT knapsack(Cuts) lagomory(Cuts) \
    latwomir(Cuts) lift(AndProjectCuts) local(TreeSearch) maxF(actor) maxSaved(Solutions) \
    mess(ages) mipO(ptions) mixed(IntegerRoundingCuts) more(MipOptions) \
    more2(MipOptions) moreS(pecialOptions) moreT(une) multiple(RootPasses) naive(Heuristics) \
    node(Strategy) numberA(nalyze) objective(Scale) output(Format) passC(uts) \
    passF(easibilityPump) passP(resolve) passT(reeCuts) pertV(alue) PFI \
    pivotAndC(omplement) pivotAndF(ix) pO(ptions) preO(pt) PrepN(ames) preprocess preT(olerance) \
    primalP(ivot) primalW(eight) prio(rityIn) probing(Cuts) proximity(Search) psi pumpC(utoff) \
    pumpI(ncrement) pumpT(une) randomi(zedRounding) reduce(AndSplitCuts) reduce2(AndSplitCuts) \
    Rens residual(CapacityCuts) rhs(Scale) Rins round(ingHeuristic) slog(Level) slow(cutpasses) \
    slp(Value) small(Factorization) sosO(ptions) sosP(rioritize) spars(eFactor) special(Options) \
    sprint(Crash) strat(egy) strong(Branching) subs(titution) testO(si) tighten(Factor) \
    trust(PseudoCosts) tune(PreProcess) two(MirCuts) vector verbose \
    Vnd(VariableNeighborhoodSearch) vub(heuristic) zero(HalfCuts) zeroT(olerance)";

const TUNING_ACTIONS: &str = "allS(lack) doH(euristic) guess network plus(Minus) tightLP";

const UNSUPPORTED: &str = "\
    cpp(Generate) csv(Statistics) cuto(ff) debug(In) directory export \
    fakeB(ound) gsolu(tion) nextB(estSolution) outDup(licates) para(metrics) printM(ask) \
    readSt(ored) reallyO(bjectiveScale) reallyS(cale) restore(Model) restoreS(olution) reverse \
    saveM(odel) saveS(olution)";

impl Command {
    /// The command that `word`, without any leading dash, stands for.
    pub(super) fn named(word: &str) -> Option<Self> {
        let word = word.to_ascii_lowercase();
        let mut commands = COMMANDS.iter();
        let found = commands.find(|(spellings, _)| {
            spellings
                .split(' ')
                .any(|spelling| abbreviates(&word, spelling))
        });
        found.map(|&(_, command)| command)
    }
}

/// Whether `word`, in lower case, is a long enough start of `spelling`.
fn abbreviates(word: &str, spelling: &str) -> bool {
    let spelling = spelling.trim_end_matches(')').to_ascii_lowercase();
    let (needed, optional) = spelling.split_once('(').unwrap_or((&spelling, ""));
    word.strip_prefix(needed)
        .is_some_and(|rest| optional.starts_with(rest))
}
