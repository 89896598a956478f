(** What certificates rest on, and what the Rust is compared with. *)

From Coq Require Import List.
From Lamella Require Import Library.Execution.
From Lamella Require Import Name.Calculus Name.WeakHead Name.Krivine Name.Theorems.
Import ListNotations.

Definition evaluate (fuel : nat) (t : term) : option term :=
  if bound 0 t then option_map answer (run Krivine.next fuel (load (compile t))) else None.

Theorem evaluate_sound fuel t result :
  evaluate fuel t = Some result -> weak_head_normal_form t result.
Proof.
  unfold evaluate. destruct (bound 0 t) eqn:Hclosed; [| discriminate].
  destruct (run _ _ _) as [w |] eqn:Hrun; intros [= <-].
  exact (answer_is_weak_head_normal_form _ _ Hclosed (run_sound machine_is_computed _ _ _ Hrun)).
Qed.

(** ** Observations: the rules of a run, and its result if it ends within the fuel *)

Definition observe_calculus fuel t :=
  let c := Close t [] in
  (trace Calculus.next fuel c, option_map read_back (run Calculus.next fuel c)).

Definition observe_krivine fuel t :=
  (compile t, (trace Krivine.next fuel (load (compile t)), evaluate fuel t)).
