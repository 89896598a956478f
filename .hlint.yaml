# For `hlint crates/libraries/lib examples`.
- arguments: [-XGHCForeignImportPrim]

# The optimiser inlines a function where it has all the arguments that its definition names, so the
# libraries name just those that they mean.
- ignore: {name: Eta reduce}
- ignore: {name: Redundant lambda}
- ignore: {name: Avoid lambda}

# They use few extensions of syntax.
- ignore: {name: Use lambda-case}
- ignore: {name: Use tuple-section}

# The optimiser never copies a top-level thunk, and knows no pragmas.
- ignore: {name: Missing NOINLINE pragma}

# Evaluating a Result is what runs an action.
- ignore: {name: Use newtype instead of data, within: Lamella.Types}

# A lambda that takes the state gives a step its arity, and a strict pair is meant.
- ignore:
    within: [Control.Monad.Trans.State.*, Control.Monad.Trans.Writer.Strict]
    name: ["Use >=>", Use first]

# These are the usual names.
- ignore: {name: Use camelCase, within: Text.ParserCombinators.*}

# These names are those of `containers`.
- ignore: {name: Use camelCase, within: Data.Tree}

# A module that defines a function cannot use it instead.
- ignore: {within: Control.Applicative, name: ["Use <$>"]}
- ignore: {within: Control.Monad, name: [Use fmap]}
- ignore: {within: Data.Bifunctor, name: [Use bimap, Use first, Use second]}
- ignore: {within: Data.Either, name: [Use fromLeft, Use fromRight]}
- ignore: {within: Data.Foldable, name: [Use asum, Use sequenceA_]}
- ignore:
    within: Data.List
    name: [Use delete, Use elemIndex, Use elemIndices, Use group, Use insert, Use intersect,
           Use nub, Use sort, Use union]
- ignore: {within: Data.List.NonEmpty, name: [Use sortOn]}
- ignore: {within: Data.Maybe, name: [Use fromMaybe, Use isJust, Use isNothing, Use maybeToList]}
- ignore: {within: Lamella.Base, name: ["Use >>", Use const, Use unless]}
- ignore: {within: Lamella.Classes, name: ["Use /=", "Use =="]}
- ignore: {within: Lamella.Floating, name: [Use logBase, Use sqrt, Use tan]}
- ignore:
    within: Lamella.Foldable
    name: [Use and, Use concat, Use elem, Use fold, Use or, Use sequenceA, Use sequence_,
           Use traverse]
- ignore: {within: Lamella.List, name: [Use break, Use foldl, Use zip3]}
- ignore: {within: Lamella.Num, name: ["Use -", Use negate]}
- ignore: {within: Lamella.Read, name: [Use reads]}
- ignore: {within: Lamella.Show, name: [Use show, Use shows]}
- ignore: {within: Numeric, name: [Use showHex, Use showOct]}
