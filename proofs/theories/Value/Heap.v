(** Codes, heaps and the heap machine (sections 9 to 11): first for any code and heap, then for
    the paper's lists. *)

From Coq Require Import List.
From Lamella Require Import Value.Program Value.Refinement Value.Closure.
Import ListNotations.

Inductive command (PA : Type) := Iret | Ivar (n : nat) | Ilam (q : PA) | Iapp | Itailapp.

Arguments Iret {PA}.
Arguments Ivar {PA}.
Arguments Ilam {PA}.
Arguments Iapp {PA}.
Arguments Itailapp {PA}.

(** A fixed code with addresses [PA], and a type of heaps with addresses [HA]. [get] gives
    [Some None] for the empty environment. *)
Record memory (PA HA heap : Type) := {
  fetch : PA -> option (command PA);
  successor : PA -> PA;
  get : heap -> HA -> option (option (PA * HA * HA));
  put : heap -> PA * HA -> HA -> heap * HA;
}.

Arguments fetch {PA HA heap}.
Arguments successor {PA HA heap}.
Arguments get {PA HA heap}.
Arguments put {PA HA heap}.

Section Machine.
  Context {PA HA heap : Type} (C : memory PA HA heap).

  Definition extends H H' := forall a, get C H a <> None -> get C H' a = get C H a.

  (** The requirement HR. *)
  Definition lawful := forall H g a H' b,
    put C H g a = (H', b) -> get C H' b = Some (Some (g, a)) /\ extends H H'.

  Fixpoint lookup (H : heap) (a : HA) (n : nat) : option (PA * HA) :=
    match get C H a, n with
    | Some (Some (g, _)), 0 => Some g
    | Some (Some (_, c)), S n => lookup H c n
    | _, _ => None
    end.

  (** The control stack, the argument stack and the heap. The rules have the names and labels of
      the closure machine's. *)
  Definition state : Type := list (PA * HA) * list (PA * HA) * heap.

  Inductive step : state -> rule -> state -> Prop :=
  | step_Ret p a T V H : fetch C p = Some Iret -> step ((p, a) :: T, V, H) Ret (T, V, H)
  | step_Var p a T V H n g : fetch C p = Some (Ivar n) -> lookup H a n = Some g ->
      step ((p, a) :: T, V, H) Var ((successor C p, a) :: T, g :: V, H)
  | step_Lam p a T V H q : fetch C p = Some (Ilam q) ->
      step ((p, a) :: T, V, H) Lam ((successor C p, a) :: T, (q, a) :: V, H)
  | step_App p a T g q b V H H' c : fetch C p = Some Iapp -> put C H g b = (H', c) ->
      step ((p, a) :: T, g :: (q, b) :: V, H) App ((q, c) :: (successor C p, a) :: T, V, H')
  | step_TailApp p a T g q b V H H' c : fetch C p = Some Itailapp -> put C H g b = (H', c) ->
      step ((p, a) :: T, g :: (q, b) :: V, H) TailApp ((q, c) :: T, V, H').

  Definition machine := {| transition := step; label_of := label_of Closure.machine |}.

  Definition next (current : state) : option (rule * state) :=
    match current with
    | ([], _, _) => None
    | ((p, a) :: T, V, H) =>
        let rest := (successor C p, a) :: T in
        match fetch C p, V with
        | Some Iret, _ => Some (Ret, (T, V, H))
        | Some (Ivar n), _ => option_map (fun g => (Var, (rest, g :: V, H))) (lookup H a n)
        | Some (Ilam q), _ => Some (Lam, (rest, (q, a) :: V, H))
        | Some Iapp, g :: (q, b) :: V =>
            let (H', c) := put C H g b in Some (App, ((q, c) :: rest, V, H'))
        | Some Itailapp, g :: (q, b) :: V =>
            let (H', c) := put C H g b in Some (TailApp, ((q, c) :: T, V, H'))
        | _, _ => None
        end
    end.

  (** ** What addresses stand for *)

  Inductive program_at : PA -> program -> Prop :=
  | at_ret p : fetch C p = Some Iret -> program_at p ret
  | at_var p n P :
      fetch C p = Some (Ivar n) -> program_at (successor C p) P -> program_at p (var n P)
  | at_lam p q Q P : fetch C p = Some (Ilam q) -> program_at q Q -> program_at (successor C p) P ->
      program_at p (lam Q P)
  | at_app p P : fetch C p = Some Iapp -> program_at (successor C p) P -> program_at p (app P)
  | at_tailapp p : fetch C p = Some Itailapp -> program_at p tailapp.

  Inductive environment_at (H : heap) : HA -> list closure -> Prop :=
  | at_nil a : get C H a = Some None -> environment_at H a []
  | at_cons a p b c P F E : get C H a = Some (Some (p, b, c)) ->
      program_at p P -> environment_at H b F -> environment_at H c E ->
      environment_at H a (close P F :: E).

  Inductive closure_at (H : heap) : PA * HA -> closure -> Prop :=
  | at_close p a P E : program_at p P -> environment_at H a E -> closure_at H (p, a) (close P E).

  Inductive refines : state -> Closure.state -> Prop :=
  | refines_intro T V H T' V' :
      Forall2 (closure_at H) T T' -> Forall2 (closure_at H) V V' -> refines (T, V, H) (T', V').

  (** ** Collection *)

  Inductive reachable (H : heap) (roots : list (PA * HA)) : HA -> Prop :=
  | reachable_root p a : In (p, a) roots -> reachable H roots a
  | reachable_head a p b c :
      reachable H roots a -> get C H a = Some (Some (p, b, c)) -> reachable H roots b
  | reachable_tail a g c :
      reachable H roots a -> get C H a = Some (Some (g, c)) -> reachable H roots c.

  (** [H'] may differ from [H] in any way at the addresses that [roots] do not reach. *)
  Definition collected roots H H' := forall a, reachable H roots a -> get C H' a = get C H a.
End Machine.

(** ** The concrete code and heap *)

(** In a code, [Ilam k] says how far ahead the body is. *)
Definition code := list (command nat).

Fixpoint ψ (P : program) : code :=
  match P with
  | ret => [Iret]
  | var n P => Ivar n :: ψ P
  | lam Q P => let rest := ψ P in Ilam (S (length rest)) :: rest ++ ψ Q
  | app P => Iapp :: ψ P
  | tailapp => [Itailapp]
  end.

Definition compile mode s : code := ψ (γ mode s ret).

Definition cells := list (nat * nat * nat).

Definition concrete (C : code) : memory nat nat cells := {|
  fetch p := match nth_error C p with Some (Ilam k) => Some (Ilam (p + k)) | other => other end;
  successor := S;
  get H a := match a with 0 => Some None | S n => option_map Some (nth_error H n) end;
  put H g a := (H ++ [(g, a)], S (length H));
|}.

Definition start : @state nat nat cells := ([(0, 0)], [], []).
