//! What the passes do, and must not do, to small programs. Each snapshot holds input and output.

use lamella_optimiser::{Promise, optimise_observed};

fn optimised(promise: Promise, text: &str) -> String {
    let mut program = lamella_stg::parse(text).unwrap();
    // As in the libraries, whose `world` is the only one that counts.
    program.forget_spans();
    optimise_observed(&mut program, promise, &[], |pass, program| {
        assert_eq!(lamella_stg::check(program), Ok(()), "after {pass:?}");
    });
    let input: Vec<_> = text.lines().map(str::trim).collect();
    format!("{}\n--\n{}", input.join("\n"), lamella_stg::print(&program))
}

macro_rules! cases {
    ($($name:ident, $promise:ident, $text:literal;)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!(optimised(Promise::$promise, $text));
        }
    )*};
}

cases! {
    a_thunk_stays_outside_a_lambda, Nothing,
    r"main = \f -> let shared = \ => f f in let g = \x -> shared x in g";

    a_thunk_keeps_a_by_name_one_from_repeating, Nothing,
    r"main = \ => let noisy = \ -> writeByte# 33# in let once = \ => noisy in Pair once once";

    case_of_case_leaves_no_boolean, Nothing,
    r"less = \a b -> case <# a b of { 0# -> False; default -> True };
      main = \a b f -> case less a b of { True -> f a; False -> f b }";

    a_dictionary_is_specialised_away, Pure,
    r"plus = \dictionary -> case dictionary of { Dictionary'Num add zero -> add };
      add = \a b -> case a of x -> case b of y -> +# x y;
      integers = \ -> Dictionary'Num add 0#;
      sum = \dictionary total list -> case list of {
          Nil -> total;
          Cons x xs -> let next = \ => plus dictionary total x in sum dictionary next xs };
      main = \list -> sum integers 0# list";

    a_needed_thunk_waits_for_an_earlier_effect, Pure,
    r"main = \f -> let t = \ => f f in case writeByte# 33# of default -> case t of x -> Pair t t";

    a_loop_of_actions_takes_its_world, Pure,
    r"then = \first second -> let both = \world -> case first world of { Result x -> second world } in both;
      loop = \act n -> case n of {
          0# -> act;
          default -> let rest = \ => case -# n 1# of m -> loop act m in then act rest };
      main = \ -> Just loop";

    a_sum_of_a_range_is_a_loop, Pure,
    r"from = \n -> case n of { 0# -> Nil; default ->
          let rest = \ => case -# n 1# of m -> from m in Cons n rest };
      sum = \total list -> case list of { Nil -> total; Cons x xs ->
          case total of t -> case x of y -> case +# t y of more -> sum more xs };
      main = \n -> let list = \ => from n in sum 0# list";

    a_tail_that_is_used_twice_is_not_fused, Pure,
    r"from = \n -> case n of { 0# -> Nil; default ->
          let rest = \ => case -# n 1# of m -> from m in Cons n rest };
      twice = \list -> case list of { Nil -> Leaf; Cons x xs ->
          let left = \ => twice xs; right = \ => twice xs in Node left right };
      main = \n -> let list = \ => from n in twice list";

    a_strict_double_is_passed_raw, Pure,
    r"halve = \n x -> case x of { D# y:double -> case n of { 0# -> D# y; default ->
          let half = \ => case multiplyDouble# y 0.5## of z -> D# z in
          case -# n 1# of m -> halve m half } };
      main = \n x -> halve n x";

    a_division_that_may_fail_is_not_speculated, Pure,
    r"main = \a b -> case a of x -> case b of y ->
          let sum = \ => +# x y in let ratio = \ => /# x y in Pair sum ratio";

    a_hash_stays_raw, Pure,
    r"mix = \h n -> case n of { 0# -> h; default ->
          case wrappingMultiply# h 1099511628211# of next -> case -# n 1# of m -> mix next m };
      main = \n -> mix 1# n";

    a_failing_branch_takes_no_context, Pure,
    r"fail = \n -> let error = \ -> Negative n in raise# error;
      main = \a f -> case a of n ->
          case case <# n 0# of { 0# -> n; default -> fail n } of m -> f m m";

    a_call_that_a_loop_does_not_change_is_remembered, Pure,
    r"size = \tree -> case tree of { Leaf -> 1#; Node l r ->
          case size l of x -> case size r of y -> +# x y };
      main = \tree list -> letrec go = \rest -> case rest of { Nil -> Nil; Cons x xs ->
          let n = \ => size tree; more = \ => go xs in Cons n more } in go list";
}
