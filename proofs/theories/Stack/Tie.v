(** What certificates rest on, and what the Rust is compared with. *)

From Coq Require Import ZArith List.
From Lamella Require Import Library.Execution.
From Lamella Require Import Stack.Syntax Stack.Compiler Stack.Assembler Stack.Behaviour Stack.Steps.
From Lamella Require Import Stack.Theorems.

Definition outcome {state rule} (next : state -> option (rule * state)) result fuel s :=
  option_map (fun s' : state => ending (result s')) (run next fuel s).

Definition evaluate fuel e :=
  outcome Continuation.next Continuation.result fuel (Continuation.start e).

Theorem certificate_sound fuel e n M :
  evaluate fuel e = Some (Gives n) -> assemble (compile e) = M ->
  means e (Gives n) /\ assemble (compile e) = M /\ on_untagged M (Gives n).
Proof.
  intros Hmeans%(run_behaves continuation_computes) <-. repeat split; [exact Hmeans |].
  now apply untagged_correct.
Qed.

(** ** Observations: the rules of a run, and how it ends if it does within the fuel *)

Definition observe {state rule} (next : state -> option (rule * state)) result fuel s :=
  (trace next fuel s, outcome next result fuel s).

Definition observe_code e := (compile e, assemble (compile e)).

Definition observe_continuation fuel e :=
  observe Continuation.next Continuation.result fuel (Continuation.start e).

Definition observe_bytecode fuel e :=
  observe Bytecode.next Bytecode.result fuel (Bytecode.start (compile e)).

Definition observe_stack fuel e :=
  observe Concrete.next Concrete.result fuel (Concrete.start (compile e)).

Definition observe_stored_program fuel e :=
  let M := assemble (compile e) in observe (Stored.next M) (Stored.result M) fuel Stored.start.

Definition observe_untagged fuel e :=
  let M := assemble (compile e) in
  observe (Untagged.next M) (Untagged.result M) fuel Untagged.start.
