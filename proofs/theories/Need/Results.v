(** What a certificate says of a program, by the natural semantics and Lamella's primitives. *)

From Coq Require Import List NArith ZArith.
From Lamella Require Import Need.Syntax Need.Heap Need.Standard.
From Lamella Require Need.Natural.
Import ListNotations.

(** ** Data *)

(** A result is its nodes in prefix order: each constructor is followed by its fields. *)
Inductive node := NConstructor (c : constructor) | NLiteral (l : literal) | NCell | NFunction.

Definition node_of (w : normal) :=
  match w with
  | Data c _ => NConstructor c
  | Basic (Cell _) => NCell
  | Basic l => NLiteral l
  | Partial _ _ => NFunction
  end.

(** Whether the fields of the result are evaluated too. *)
Inductive extent := Whole | Outermost.

Definition parts (how : extent) (w : normal) := match how with Whole => fields w | Outermost => [] end.

(** Evaluates values from left to right. *)
Inductive unfolds (how : extent) : heap expr -> list value -> heap expr -> list node -> Prop :=
| unfolds_nothing Γ : unfolds how Γ [] Γ []
| unfolds_first Γ v vs Δ w Θ nodes :
    Natural.evaluates Γ (call v []) Δ (Normal w) ->
    unfolds how Δ (parts how w ++ vs) Θ nodes ->
    unfolds how Γ (v :: vs) Θ (node_of w :: nodes).

(** Given the bytes [input], the program has the value [result] and writes [bytes]. *)
Definition gives how (p : program) (input : list Z) (result : list node) (bytes : list Z) :=
  let Γ : heap expr := load p (start input) in
  exists Δ, unfolds how Γ [Pointer (main p)] Δ result /\ output (outside Δ) = bytes.

(** ** Lambda terms *)

Inductive term := Index (n : nat) | Abstraction (body : term) | Application (function argument : term).

Definition church (n : N) := Abstraction (Abstraction (N.iter n (Application (Index 1)) (Index 0))).

(** A variable is the parameter of the lambda at a level, or stands for a lambda-form. *)
Inductive meaning :=
| Level (n : nat)
| Form (xs : list variable) (e : expr) (scope : list (variable * meaning)).

Definition application (function argument : option term) :=
  match function, argument with Some s, Some t => Some (Application s t) | _, _ => None end.

(** The term for [λ xs. e] under [depth] lambdas, with every [let] and pointer written out. *)
Fixpoint read (Γ : heap expr) (fuel depth : nat) (scope : list (variable * meaning))
    (xs : list variable) (e : expr) : option term :=
  match fuel with 0 => None | S fuel =>
    let read_atom a :=
      match a with
      | Var x =>
          match List.find (fun entry => Pos.eqb x (fst entry)) scope with
          | Some (_, Level n) => Some (Index (depth - S n))
          | Some (_, Form xs e scope) => read Γ fuel depth scope xs e
          | None => None
          end
      | Val (Pointer p) =>
          match find Γ p with
          | Some (Lambda xs e) => read Γ fuel depth [] xs e
          | Some (Thunk e) => read Γ fuel depth [] [] e
          | _ => None
          end
      | Val (Literal _) => None
      end in
    match xs, e with
    | x :: xs, _ => option_map Abstraction (read Γ fuel (S depth) ((x, Level depth) :: scope) xs e)
    | [], ELetrec [(x, _, ys, form)] body => read Γ fuel depth ((x, Form ys form scope) :: scope) [] body
    | [], EApply a atoms => fold_left application (map read_atom atoms) (read_atom a)
    | [], _ => None
    end
  end.

Definition reads Γ (p : address) (t : term) := exists fuel, read Γ fuel 0 [] [] (call (Pointer p) []) = Some t.

(** The program is the term [source], and evaluates to a function that is the term [result]. *)
Definition gives_term (p : program) (source result : term) :=
  let Γ : heap expr := load p (start []) in
  reads Γ (main p) source /\
  exists Δ q, Natural.evaluates Γ (call (Pointer (main p)) []) Δ (Normal (Partial q [])) /\ reads Δ q result.
