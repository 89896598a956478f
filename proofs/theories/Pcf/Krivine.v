(** The level [krivine]: the machine with recursion, pairs and frames (Definition 3.2 and
    Figure 4), as rules and as a step function. *)

From Coq Require Import List ZArith.
From Lamella Require Import Library.Execution Pcf.Source Pcf.Code.
Import ListNotations.

Inductive closure := Closure (c : code) (η : list closure).

Inductive item :=
| Argument (α : closure)
| Pending (op : operator) (computed : list Z) (waiting : list closure)
| Halves (α0 α1 : closure).

Definition stack := list item.
Definition configuration : Type := closure * stack.

Module Rule.
  Inductive t := Grab | Push | Access | Fix | Pair | Fst | Snd | Frame | Operand | Operate | Choose.
End Rule.

Inductive step : configuration -> Rule.t -> configuration -> Prop :=
| step_Grab c η α s :
    step (Closure (Grab c) η, Argument α :: s) Rule.Grab (Closure c (α :: η), s)
| step_Push c c' η s :
    step (Closure (Push c c') η, s) Rule.Push (Closure c' η, Argument (Closure c η) :: s)
| step_Access n η α s :
    nth_error η n = Some α ->
    step (Closure (Access n) η, s) Rule.Access (α, s)
| step_Fix c η s :
    step (Closure (Fix c) η, s) Rule.Fix (Closure c η, Argument (Closure (Fix c) η) :: s)
| step_Pair c0 c1 η α s :
    step (Closure (Pair c0 c1) η, Argument α :: s) Rule.Pair
      (α, Halves (Closure c0 η) (Closure c1 η) :: s)
| step_Fst η α0 α1 s :
    step (Closure Fst η, Halves α0 α1 :: s) Rule.Fst (α0, s)
| step_Snd η α0 α1 s :
    step (Closure Snd η, Halves α0 α1 :: s) Rule.Snd (α1, s)
| step_Frame op η α αs s :
    step (Closure (Frame op (S (length αs))) η, Argument α :: map Argument αs ++ s) Rule.Frame
      (α, Pending op [] αs :: s)
| step_Operand m η op ms α αs s :
    step (Closure (Const m) η, Pending op ms (α :: αs) :: s) Rule.Operand
      (α, Pending op (ms ++ [m]) αs :: s)
| step_Operate m η op ms result s :
    operate op (ms ++ [m]) = Some result ->
    step (Closure (Const m) η, Pending op ms [] :: s) Rule.Operate (Closure (Const result) η, s)
| step_Choose m η α0 α1 s :
    step (Closure (Const m) η, Halves α0 α1 :: s) Rule.Choose (if (m =? 0)%Z then α0 else α1, s).

Definition transition := unlabelled step.

Definition load (t : term) (s : stack) : configuration := (Closure (compile t) [], s).

(** The machine has finished with the integer [m]. *)
Inductive final (m : Z) : configuration -> Prop :=
| final_intro η : final m (Closure (Const m) η, []).

(** The machine is stuck, because an operator has no result. *)
Inductive zero_divisor : configuration -> Prop :=
| zero_divisor_intro m η op ms s :
    operate op (ms ++ [m]) = None -> zero_divisor (Closure (Const m) η, Pending op ms [] :: s).

(** ** The step function *)

(** The [n] closures on top of a stack, and the rest. *)
Fixpoint arguments (n : nat) (s : stack) : option (list closure * stack) :=
  match n, s with
  | 0, _ => Some ([], s)
  | S n, Argument α :: s =>
      match arguments n s with Some (αs, s) => Some (α :: αs, s) | None => None end
  | S _, _ => None
  end.

Definition next (w : configuration) : option (Rule.t * configuration) :=
  let '(Closure c η, s) := w in
  match c, s with
  | Grab c, Argument α :: s => Some (Rule.Grab, (Closure c (α :: η), s))
  | Push c c', _ => Some (Rule.Push, (Closure c' η, Argument (Closure c η) :: s))
  | Access n, _ => option_map (fun α => (Rule.Access, (α, s))) (nth_error η n)
  | Fix c, _ => Some (Rule.Fix, (Closure c η, Argument (Closure (Fix c) η) :: s))
  | Pair c0 c1, Argument α :: s => Some (Rule.Pair, (α, Halves (Closure c0 η) (Closure c1 η) :: s))
  | Fst, Halves α0 _ :: s => Some (Rule.Fst, (α0, s))
  | Snd, Halves _ α1 :: s => Some (Rule.Snd, (α1, s))
  | Frame op (S n), Argument α :: s =>
      option_map (fun '(αs, s) => (Rule.Frame, (α, Pending op [] αs :: s))) (arguments n s)
  | Const m, Pending op ms (α :: αs) :: s =>
      Some (Rule.Operand, (α, Pending op (ms ++ [m]) αs :: s))
  | Const m, Pending op ms [] :: s =>
      option_map (fun m => (Rule.Operate, (Closure (Const m) η, s))) (operate op (ms ++ [m]))
  | Const m, Halves α0 α1 :: s => Some (Rule.Choose, (if (m =? 0)%Z then α0 else α1, s))
  | _, _ => None
  end.

(** The integer in a final configuration. *)
Definition answer (w : configuration) : option Z :=
  match w with (Closure (Const m) _, []) => Some m | _ => None end.
