(** The one tactic of certificates. *)

(** Proves [a = b] by leaving the kernel to run both sides on its virtual machine, at [Qed]. Unlike
    [vm_compute], it runs them once and builds no normal form. *)
Ltac compute_equal :=
  match goal with
  | |- _ = ?right => vm_cast_no_check (eq_refl right)
  end.
