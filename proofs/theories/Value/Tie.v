(** What certificates rest on, and what the Rust is compared with. *)

From Coq Require Import List NArith.
From Lamella Require Import Library.Sequences Library.Execution.
From Lamella Require Import Value.Program Value.Closure Value.Heap Value.Calculus.
From Lamella Require Import Value.RefinementProof Value.NaiveStackProof Value.ClosureProof.
Import ListNotations.

Definition church (n : N) : term := Lam (Lam (N.iter n (App (Var 1)) (Var 0))).

Definition closure_result (a : Closure.state) := NaiveStack.decompile (δ_state a).

(** Runs the closure machine, which needs neither substitution nor addresses. *)
Definition evaluate mode (fuel : nat) (s : term) : option term :=
  match bound s 0, run Closure.next fuel (Closure.load (γ mode s ret)) with
  | true, Some a => closure_result a
  | _, _ => None
  end.

Theorem evaluate_sound mode fuel s t : evaluate mode fuel s = Some t -> normal_form reduces s t.
Proof.
  unfold evaluate. destruct (bound s 0) eqn:Hclosed; [| discriminate].
  destruct (run _ _ _) as [a |] eqn:Hrun; [| discriminate]. intros Hresult%refines_decompile.
  destruct (halts_upward (refinement_compose closure_refinement naive_refinement) _ a s
    (closure_load_denotes mode s Hclosed) (run_sound closure_computes _ _ _ Hrun))
    as (t' & Hnormal & b & [_ <-] & Hdenotes).
  now rewrite (naive_functional _ _ _ Hresult Hdenotes).
Qed.

(** ** Observations: the rules of a run, and its result if it ends within the fuel *)

Definition observe {state rule} (next : state -> option (rule * state)) result fuel a :
    list rule * option term :=
  (trace next fuel a, match run next fuel a with Some b => result b | None => None end).

Definition observe_calculus fuel s := observe Calculus.next Some fuel s.

Definition observe_naive_stack mode fuel s :=
  observe NaiveStack.next NaiveStack.decompile fuel (NaiveStack.load (γ mode s ret)).

Definition observe_closure mode fuel s :=
  observe Closure.next closure_result fuel (Closure.load (γ mode s ret)).

(** The program at an address. No program is longer than the code. *)
Fixpoint read_program (C : code) (fuel p : nat) : program :=
  match fuel, fetch (concrete C) p with
  | S fuel, Some (Ivar n) => var n (read_program C fuel (S p))
  | S fuel, Some (Ilam q) => lam (read_program C fuel q) (read_program C fuel (S p))
  | S fuel, Some Iapp => app (read_program C fuel (S p))
  | _, Some Itailapp => tailapp
  | _, _ => ret
  end.

(** A cell refers to earlier cells only, so the environments can be read in order of address. *)
Definition heap_result (C : code) '((_, V, H) : @Heap.state nat nat cells) : option term :=
  let read environments '(p, a) := close (read_program C (length C) p) (nth a environments []) in
  let extend environments '(g, c) :=
    environments ++ [read environments g :: nth c environments []] in
  closure_result ([], map (read (fold_left extend H [[]])) V).

Definition observe_heap mode fuel s :=
  let C := compile mode s in
  (C, observe (Heap.next (concrete C)) (heap_result C) fuel start).
