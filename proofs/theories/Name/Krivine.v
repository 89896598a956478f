(** The Krivine machine, the compiler and the decompiler: Definitions 4 to 8. *)

From Coq Require Import List.
From Lamella Require Import Name.Calculus.
Import ListNotations.

Inductive code :=
| IGrab (rest : code)
| IPush (argument rest : code)
| IAccess (n : nat).

(** [γ = (i, η)] *)
Inductive thunk := Thunk (i : code) (environment : list thunk).

(** [i | η | s] *)
Inductive configuration := Configuration (current : thunk) (stack : list thunk).

Inductive rule := Grab | Push | Access.

Inductive step : configuration -> rule -> configuration -> Prop :=
| step_Grab i η γ s :
    step (Configuration (Thunk (IGrab i) η) (γ :: s)) Grab (Configuration (Thunk i (γ :: η)) s)
| step_Push i' i η s :
    step (Configuration (Thunk (IPush i' i) η) s) Push (Configuration (Thunk i η) (Thunk i' η :: s))
| step_Access n η γ s :
    nth_error η n = Some γ ->
    step (Configuration (Thunk (IAccess n) η) s) Access (Configuration γ s).

Definition next (w : configuration) : option (rule * configuration) :=
  let '(Configuration (Thunk i η) s) := w in
  match i, s with
  | IGrab _, [] => None
  | IGrab i, γ :: s => Some (Grab, Configuration (Thunk i (γ :: η)) s)
  | IPush i' i, _ => Some (Push, Configuration (Thunk i η) (Thunk i' η :: s))
  | IAccess n, _ => option_map (fun γ => (Access, Configuration γ s)) (nth_error η n)
  end.

Fixpoint compile (t : term) : code :=
  match t with
  | Lambda t => IGrab (compile t)
  | Apply t t' => IPush (compile t') (compile t)
  | Index n => IAccess n
  end.

Definition load (i : code) := Configuration (Thunk i []) [].

Fixpoint decompile_code (i : code) : term :=
  match i with
  | IGrab i => Lambda (decompile_code i)
  | IPush i' i => Apply (decompile_code i) (decompile_code i')
  | IAccess n => Index n
  end.

Fixpoint decompile_thunk (γ : thunk) : closure :=
  let '(Thunk i η) := γ in Close (decompile_code i) (map decompile_thunk η).

Definition decompile (w : configuration) : closure :=
  let '(Configuration γ s) := w in fold_left Join (map decompile_thunk s) (decompile_thunk γ).

(** What the machine prints: [read_back] of the decompiled closure, without building that. *)
Fixpoint read_thunk (γ : thunk) : term :=
  let '(Thunk i η) := γ in instantiate (entry read_thunk η) 0 (decompile_code i).

Definition answer (w : configuration) : term :=
  let '(Configuration γ s) := w in fold_left Apply (map read_thunk s) (read_thunk γ).
