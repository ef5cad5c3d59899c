#include "formats/feynarts/reserved.h"

namespace nlgf::feynarts {
namespace {

// Both lists are in ASCII order.

/// Those of Mathematica's thousands of symbols that are short enough to name a parameter.
constexpr std::string_view mathematica_symbols = R"(
Abs Accuracy All And Annulus Apart Append Apply ArcCos ArcCosh ArcCot ArcSin ArcSinh ArcTan ArcTanh
Area Arg Array Arrow Automatic Axes Axis Back Ball Band Before Begin Below Beta Binomial Black Blank
Block Blue Bold Boole Bottom Break Brown Byte C Cancel Cases Catalan Catch Ceiling Cell Center
Character Check Chop Circle Clear Clip Close Coefficient Collect Column Complement Complex Condition
Cone Conjugate Constant Context Continue Cos Cosh Cot Coth Count Cross Csc Csch Cube Curl Cyan D
Dashed Date Default Degree Del Delete Denominator Depth Derivative Det Diagonal Diamond Dimensions
Direction Disk Div Divide Do Dot Down Drop Dt E Element End Entropy Equal Erf Erfc Erfi EulerGamma
Evaluate Exists Exit Exp Expand Exponent Factor Factorial False File Find First Fit Flat Flatten
Floor Fold For Format Fourier Frame Front Function GCD Gamma Gather General Get Glaisher GoldenRatio
Grad Graph Gray Greater Green Grid Hash Head Hold Hue I Identity If Im In Indeterminate Infinity
Inner Input Insert Integer Integrate Interval Inverse Item Join K Key Keys LCM Label Large Last Left
Length Less Level Limit Line List Log Log10 Log2 Magenta Map Max Mean Median Medium Mesh Message
Method Min Minus Missing Mod Module Modulus Moment Most N Names Nand Negative Nest None Nor Norm
Normal Not Nothing Now Null Number Numerator O Off Offset On Open Operate Options Or Orange Order
Out Outer Pane Part Path Pattern Pause Pi Pick Pink Plain Plot Plus Point PolyLog Position Positive
Power Precision Prime Print Product Projection Purple Put Quantity Quit Quotient Random Range
Rational Re Read Real Red Reduce Replace Residue Rest Return Reverse Right Root Roots Rotate Round
Row Rule Run Save Scale Scan Sec Sech Select Sequence Series Set Share Short Show Sign Signature Sin
Sinc Sinh Skip Slot Small Solve Sort Sow Span Sphere Split Sqrt Stack Star String Style Subtract Sum
Surd Switch Symbol Table Take Tan Tanh Text Thick Thin Thread Throw Ticks Tilde Times Tiny Top Total
Tr Trace Transpose Tree Trig True Tube Undefined Union Unique Up Value Values Variance Vee Volume
Wedge Weights Which While White With Word Write Xor Yellow Zeta
)";

/// The public symbols of FeynArts 3.12 and FormCalc 9.10.
constexpr std::string_view package_symbols = R"(
A0 A00 A0i Abbr AbbrExpr AbbrevDo AbbrevSet Abbreviate ActualOptions Acut AddFieldNo AddHC AddrOf
Adjacencies AllBoxCTs AllBoxes Alph Amas Amp AmplitudeLevel AnaRat AnalyticalCoupling
AnalyticalPropagator AntiParticle Antisymmetrize ApplyUnitarity AutoEdit B0 B00 B001 B0i B1 B11 B111
Backward Bcut Bicycle BlockSplit Bmas BoxCTs BoxCTsOnly Boxes BoxesOnly Bput C0 C0i CC CI CTOrder
CTs CalcFeynAmp CalcLevel CalcRenConst Call CallDecl CancelQ2 Ccut Centre ChainB0 ChainB1 ChainB2
ChainB3 ChainB4 ChainB5 ChainB6 ChainHead ChainV0 ChainV1 ChainV2 ChainV3 ChainV4 ChainV5 ChainV6
CheckFieldPoint Chiral ChiralityProjector Classes ClearEnum ClearProcess ClearSE ClearSubexpr Cloop
CloseCouplingVector CloseKinematicVector Cmas CodeExpr Colour ColourGrouping ColourME ColourSimplify
ColumnIndex ColumnsXRows Combine CombineDen Common Compare Compatibles ComplementFunction
ComposedChar ConjugateCoupling ConjugateH ContainsQ CouplingDeltas Couplings Cput CreateCTTopologies
CreateFeynAmp CreateFeynAmpHook CreateTopologies CreateTopologiesHook CreateVFTopologies Creep Ctree
CurrentProc CutIntegral CutMasters Cycles D0 D0i DB0 DB00 DB1 DB11 DSelfEnergy Dcut DebugLabel
DebugLine DebugLines DeclIf Declarations DeclareProcess Den DenCancel DenCollect DenList DenMatch
Deny DenyHide DenyNoExp Diagram DiagramComplement DiagramDelete DiagramExtract DiagramGraphics
DiagramGrouping DiagramMap DiagramSelect DiagramType Dim Dimension DiracChain DiracMatrix
DiracObject DiracSlash DiracSpinor Divergence Dmas Dminus4 Dminus4Eps DoDecl DoDim DoLoop DotExpand
DotSimplify Dput Drivers DumpGenericModel DumpModel E0 E0i Ecut EditCode EiKi Eight Emas Enum Eps
Eps0 Epsi EpsilonScalar Eput Evanescent ExceptDirac ExcludeFieldPoints ExcludeParticles
ExcludeTopologies ExcludedQ ExpandSums Expensive ExprHeads ExprParts Extern External ExtraRules
ExtractInt F F0 F0i FAPrint FCPrint FF FFC Fcut FermionChain FermionChains FermionOrder
FermionRouting FermionSign FermionicQ FeynAmp FeynAmpCases FeynAmpDenominator FeynAmpExpr
FeynAmpList FeynArtsGraphics FeynCalcGet FeynCalcPut FeynmanGraph Field FieldMatchQ FieldMemberQ
FieldNumber FieldNumbers FieldPoint FieldPointList FieldPointMatchQ FieldPointMemberQ FieldPoints
FieldRC Fierz FileHeader FileIncludes FilePrefix FileSplit FileTag FinalCollect FinalFunction
FinalTouch FindDeps FindRenConst FindVertex Finite FlipEdit Fmas Folder FormAmp FormDot FormExpr
FormFile FormInd FormKins FormLoopMomenta FormMat FormNum FormPre FormProcs FormQC FormQF FormSetup
FormSub FormWrap Forward FourMomentum FourVector Fput FreeWFQ Full FunctionNames Fuse G Gamma5Test
Gamma5ToEps GaugeRules GaugeTerms GaugeVector GaugeXi Generic GenericList GenericModel
GenericModelEdit GetCouplings GhostDash Gluon GraphID GraphInfoFunction Greek HFlip Hel Hel0 HelAll
HelDim HelicityME HexagonCTs HexagonCTsOnly Hexagons HexagonsOnly HoldCode HornerStyle HxH IGram
IRDivergentQ ImTilde Incoming Ind1 Ind2 Ind3 Ind4 Ind5 Ind6 Ind7 Ind8 Ind9 Index IndexDelta
IndexDiff IndexEps IndexIf IndexRange IndexStyle IndexSum IndexType Indices InitializeModel
InsertFields InsertFieldsHook InsertOnly InsertionLevel InsertionPolicy Insertions Integral Internal
InvSimplify InvSum Invariants Irreducible ItoH IxH JoinDeps K2 KI1 KI10 KI11 KI12 KI2 KI3 KI4 KI5
KI6 KI7 KI8 KI9 KIs Keep KeepTensors KinFunc KinematicIndices KinematicVector LScalarCoeff
LVectorCoeff LastAmps LastSelections LeviCivita LoadGenericModel LoadModel Loop LoopFields
LoopIntegral LoopNumber LoopSquare LoopTools Loops Lor Lorentz Lorentz4 MajoranaSpinor MakeTmp MapIf
MapOnly Mass MassRC MassShift Mat MatFactor MatrixTrace MatrixTraceFactor MaxDims Mbb Mcc Mdd Mee
MetricTensor Mff MinLeafCount Mix MixingPartners Mixture MkDir Model ModelDebug ModelEdit Mom
MomElim MomEncoding MomRules MomentumConservation MoveDepsLeft MoveDepsRight MuTilde MuTildeSq
MultiplyDiagrams NArgs NClear NameMap Nbb Ncc Ndd Nee Neglect NewSymbol Newline Nff Ninja NoBracket
NoCostly NoDebug NoExpand NoUnfold NonCommutative Normalized NotEmpty Num NumRat NumberFrom NumberOf
Numbering OPP OPPMethod OPPQSlash OffShell OnShell OnSize OnePassOrder OpenC OpenCode OpenForm
OpenFortran Optimize OptimizeAbbr Outgoing PSort PV PaVe PaVeIntegral PaVeReduce Paint PaintLevel
PaintSE Pair Pair0 PairRules Particles PentagonCTs PentagonCTsOnly Pentagons PentagonsOnly PickLevel
Pol PolarizationSum PolarizationTensor PolarizationVector Pool PossibleFields PostFunction PowerOf
PreFactor PreFunction PrepareExpr Preprocess Prio ProcName Process ProcessName ProfIn ProfOut
Profile Propagator PropagatorArrow PropagatorDenominator PropagatorGraphics PropagatorLabel
PropagatorType PutSE QuantumNumbers RCInt RCSub RScalarCoeff RVectorCoeff ReH ReTilde ReadForm
ReadFormDebug ReadFormWrap ReadGenericModel ReadModel RealArgs RealQ Reducible ReferenceOrder
RegisterAbbr RegisterSubexpr Reinitialize RelativeCF RenConst RenConstHook RenConstList Render
Renumber RenumberRules ReplaceCouplings ResetNumbering ResolveLevel ResolveType RestrictCurrentModel
Restrictions RetainFile Rev RowIndex RuleAdd S SChannelQ SEHook SEPart SI SI1 SI10 SI11 SI12 SI2 SI3
SI4 SI5 SI6 SI7 SI8 SI9 SInvariant SIs STChannelFields SUNEps SUNF SUNN SUNObjs SUNSum SUNT SUNTSum
SV ScalarDash ScalarProduct SelectOptions SelfConjugate SelfEnergies SelfEnergiesOnly SelfEnergy
SelfEnergyCTs SelfEnergyCTsOnly Seq SetLanguage SetupCodeDir Shape ShapeData ShapeEdit ShapeHook
ShapeSources SheetHeader Simple Sine SkipFlipped SortDen Spinor SpinorType SplitChain SplitSums
SplitTerms Square SquaredME StartTop StartingTopologies Statistics StoH Straight SubExpr Subexpr
SubroutineDecl SubroutineEnd SubroutineIncludes Subst SubstAbbr SubstSimpleAbbr SumLegs SumOver SxH
SxI SymbolNumber SymbolPrefix SymmetryFactor T TChannelQ TInvariant TadpoleCTs TadpoleCTsOnly
TadpoleRC Tadpoles TadpolesOnly Tag TagCollect TagDiagrams TakeGraph TakeInc TakeIns TermCollect
TheC TheCoeff TheLabel TheMass Theta Three ThreeRed TimeStamp TmpType ToArray ToArrayRules ToClasses
ToCode ToDef ToDoLoops ToFA1Conventions ToFPlus ToFeynAmp ToForm ToFortran ToGeneric ToIndexIf
ToList ToNewBRules ToOldBRules ToSymbol ToTree ToVars Topology TopologyCode TopologyList
TopologyOrdering TopologySort Transverse TreeCoupling TreeFields TreeSquare TriangleCTs
TriangleCTsOnly Triangles TrianglesOnly Truncated Type U UCAlph UCGreek UVDivergentPart UVSeries
UnAbbr Unabbr UnitarityDebug V VA VFlip VSort VarDecl VarSort VectorMoms Vertex VertexDebug
VertexFunc VertexFunction VertexGraphics VertexMonitor Vertices ViolatesQ WFCorrectionCTFields
WFCorrectionCTs WFCorrectionFields WFCorrections Weyl WeylChain WeylME WidthRC WriteExpr
WriteRenConst WriteSquaredME ZapFunction abbM addM b0nj b1nj b2nj bb0 bb00 bb001 bb1 bb11 bb111 bnj
cI cc0 cc00 cc0000 cc001 cc0011 cc0012 cc002 cc0022 cutM dbb0 dbb00 dbb1 dbb11 dd0 dd0000 dd00001
dd00002 dd00003 dirM dm4M dotM e ec ee0 eta exp extM fermM ff0 g5M g6M g7M helM iM intM k k0 mulM
njM njcoeff nul numM paveM powM q1 q2 qcM qfM s s0 sM subM sunM tnj v0nj v1nj v2nj v3nj v4nj vTnj
xnj z zc
)";

} // namespace

bool has_word(std::string_view words, std::string_view wanted) {
  while (words.size() > 1) {
    std::size_t before = words.size() / 2 - 1;
    std::size_t after = before + 1;
    while (words[before] > ' ') {
      --before;
    }
    while (words[after] > ' ') {
      ++after;
    }
    const std::string_view word = words.substr(before + 1, after - before - 1);
    if (word == wanted) {
      return true;
    }
    words = wanted < word ? words.substr(0, before + 1) : words.substr(after);
  }
  return false;
}

std::string_view owner_of_symbol(std::string_view symbol) {
  return has_word(mathematica_symbols, symbol) ? "Mathematica"
         : has_word(package_symbols, symbol)   ? "FeynArts or FormCalc"
                                               : "";
}

} // namespace nlgf::feynarts
