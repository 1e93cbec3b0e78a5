! A splitting integrator for H = p^2/2m + V(q), written by liestep 0.1.0.
! It depends on none of liestep's libraries.
!
! Scheme: chin-4c. Chin's algorithm C: 4ACB with t0 = 1/6 and alpha = 0
! Source: Chin, Phys. Lett. A 226, 344, 1997
! Product: T(1/6) V(3/8) T(1/3) V(1/4, 1/192) T(1/3) V(3/8) T(1/6)
! Order: 4.
! Cost: 3 forces and 1 gradient a step.
! Leading errors:
!   e_TTTTV = -7/51840
!   e_VTTTV = -1/8640
!   e_TTVTV = -1/1920
!   e_VTVTV = -7/15360
! Command: liestep emit chin-4c --lang fortran --potential '-1/sqrt(q1^2+q2^2)' --self-test
module chin_4c
  ! Take real128 for quadruple precision.
  use, intrinsic :: iso_fortran_env, only: wp => real64
  implicit none
  private
  public :: wp, integrator, new_integrator
  public :: potential_force, potential_gradient, energy


  abstract interface
    subroutine drift_flow(dt)
      import :: wp
      real(wp), intent(in) :: dt
    end subroutine
    subroutine kick_flow(dt, gradient_dt)
      import :: wp
      real(wp), intent(in) :: dt, gradient_dt
    end subroutine
    subroutine force_routine(q, f)
      import :: wp
      real(wp), intent(in) :: q(:)
      real(wp), intent(out) :: f(:)
    end subroutine
    ! g = 2 (dF/dq) f, which is grad |F|^2; with masses f is F/m.
    subroutine gradient_routine(q, f, g)
      import :: wp
      real(wp), intent(in) :: q(:), f(:)
      real(wp), intent(out) :: g(:)
    end subroutine
  end interface

  type :: integrator
    ! The weights of the drifts (t), the kicks (v) and the gradients (u).
    real(wp) :: t(2)
    real(wp) :: v(2)
    real(wp) :: u(1)
    ! Set these after new_integrator. The masses are 1 unless they are allocated.
    procedure(force_routine), pointer, nopass :: force => null()
    procedure(gradient_routine), pointer, nopass :: force_gradient => null()
    real(wp), allocatable :: masses(:)
    real(wp), allocatable, private :: inverse(:), f(:), g(:), x(:), q_carry(:), p_carry(:)
  contains
    procedure :: advance_flows
    procedure :: advance
  end type

contains

  function new_integrator() result(s)
    type(integrator) :: s
    s%t(1) = 1.0_wp / 6
    s%t(2) = 1.0_wp / 3
    s%v(1) = 3.0_wp / 8
    s%v(2) = 1.0_wp / 4
    s%u(1) = 1.0_wp / 192
  end function

  ! drift(dt) is exp(dt T); kick(dt, gradient_dt) is exp(dt V + gradient_dt [V,[T,V]]).
  subroutine advance_flows(s, drift, kick, h, n_steps)
    class(integrator), intent(in) :: s
    procedure(drift_flow) :: drift
    procedure(kick_flow) :: kick
    real(wp), intent(in) :: h
    integer, intent(in) :: n_steps
    integer :: n
    real(wp) :: h3
    h3 = h * h * h
    if (n_steps < 1) return
    call drift(s%t(1) * h)
    do n = 1, n_steps
      call kick(s%v(1) * h, 0.0_wp)
      call drift(s%t(2) * h)
      call kick(s%v(2) * h, s%u(1) * h3)
      call drift(s%t(2) * h)
      if (n == n_steps) exit  ! what follows joins two rounds
      call kick(s%v(1) * h, 0.0_wp)
      call drift(s%t(2) * h)
    end do
    call kick(s%v(1) * h, 0.0_wp)
    call drift(s%t(1) * h)
  end subroutine

  subroutine advance(s, q, p, h, n_steps)
    class(integrator), intent(inout) :: s
    real(wp), intent(inout) :: q(:), p(:)
    real(wp), intent(in) :: h
    integer, intent(in) :: n_steps
    integer :: n
    real(wp) :: h3
    h3 = h * h * h
    if (n_steps < 1) return
    call prepare(s, q, p)
    call kick_drift(s, q, p, 0.0_wp, 0.0_wp, s%t(1) * h)
    do n = 1, n_steps
      call s%force(q, s%f)
      call kick_drift(s, q, p, s%v(1) * h, 0.0_wp, s%t(2) * h)
      call s%force(q, s%f)
      call gradient(s, s%force_gradient, q)
      call kick_drift(s, q, p, s%v(2) * h, s%u(1) * h3, s%t(2) * h)
      if (n == n_steps) exit  ! what follows joins two rounds
      call s%force(q, s%f)
      call kick_drift(s, q, p, s%v(1) * h, 0.0_wp, s%t(2) * h)
    end do
    call s%force(q, s%f)
    call kick_drift(s, q, p, s%v(1) * h, 0.0_wp, s%t(1) * h)
  end subroutine

  ! Sizes the work space, so that the loops allocate nothing.
  subroutine prepare(s, q, p)
    class(integrator), intent(inout) :: s
    real(wp), intent(in) :: q(:), p(:)
    if (size(p) /= size(q)) error stop 'chin_4c: q and p differ in size'
    s%f = spread(0.0_wp, 1, size(q))
    s%g = s%f
    s%x = s%f
    s%q_carry = s%f
    s%p_carry = s%f
    s%inverse = s%f + 1
    if (.not. allocated(s%masses)) return
    if (size(s%masses) /= size(q)) error stop 'chin_4c: q and the masses differ in size'
    s%inverse = 1 / s%masses
  end subroutine

  subroutine gradient(s, force_gradient, q)
    class(integrator), intent(inout) :: s
    procedure(gradient_routine) :: force_gradient
    real(wp), intent(in) :: q(:)
    s%x(:) = s%f * s%inverse
    call force_gradient(q, s%x, s%g)
  end subroutine

  subroutine kick_drift(s, q, p, v, u, t)
    class(integrator), intent(inout) :: s
    real(wp), intent(inout) :: q(:), p(:)
    real(wp), intent(in) :: v, u, t
    p = p + (v * s%f + u * s%g)
    q = q + t * (p * s%inverse)
  end subroutine

  ! The potential, for a size of 2.
  subroutine potential_force(q, f)
    real(wp), intent(in) :: q(:)
    real(wp), intent(out) :: f(:)
    real(wp) :: tmp(2)
    tmp(1) = 1.0_wp / sqrt(q(1) * q(1) + q(2) * q(2))
    tmp(2) = tmp(1) * tmp(1) * tmp(1)
    f(1) = -q(1) * tmp(2)
    f(2) = -q(2) * tmp(2)
    if (size(q) /= 2) error stop 'chin_4c: the potential has 2 coordinates'
  end subroutine

  subroutine potential_gradient(q, f, g)
    real(wp), intent(in) :: q(:), f(:)
    real(wp), intent(out) :: g(:)
    real(wp) :: tmp(6)
    tmp(1) = 1.0_wp / sqrt(q(1) * q(1) + q(2) * q(2))
    tmp(2) = tmp(1) * tmp(1)
    tmp(3) = tmp(1) * tmp(2)
    tmp(4) = -q(1) * f(1) * 2.0_wp - q(2) * f(2) * 2.0_wp
    tmp(5) = tmp(2) * tmp(4) + tmp(1) * tmp(4) * tmp(1) * 2.0_wp
    tmp(6) = tmp(2) * tmp(5) * tmp(1)
    g(1) = -f(1) * tmp(3) * 2.0_wp - q(1) * tmp(6)
    g(2) = -f(2) * tmp(3) * 2.0_wp - q(2) * tmp(6)
    if (size(q) /= size(f)) error stop 'chin_4c: q and f differ in size'
  end subroutine

  ! For masses of 1.
  function energy(q, p) result(total)
    real(wp), intent(in) :: q(:), p(:)
    real(wp) :: total
    total = -1.0_wp / sqrt(q(1) * q(1) + q(2) * q(2))
    total = total + sum(p * p) / 2
    if (size(q) /= size(p)) error stop 'chin_4c: q and p differ in size'
  end function

end module

! Halves the step until round-off shows. Fails unless the last changes fall as h^4.
program self_test
  use chin_4c
  implicit none
  type(integrator) :: s
  real(wp), dimension(2) :: q, p, coarse = 0
  real(wp) :: h, start, drift, earlier, change = 0, rate = 0, earlier_rate = 0
  integer :: i, k, n
  s = new_integrator()
  s%force => potential_force
  s%force_gradient => potential_gradient
  print '(a6, 2a13, a7)', 'steps', 'energy error', 'change in q', 'order'
  do k = 0, 12
    n = 2**k
    h = 1.0_wp / n
    q = [(1 - 0.7_wp * i / size(q), i = 0, size(q) - 1)]
    p = [(merge(0.5_wp, -0.6_wp, mod(i, 2) == 0), i = 0, size(q) - 1)]
    start = energy(q, p)
    call s%advance(q, p, h, n)
    drift = abs(energy(q, p) - start)
    earlier = change
    change = norm2(q - coarse)
    coarse = q
    if (n > 1 .and. change < max(1e-29_wp, 1000 * epsilon(h))) exit
    if (n < 4) cycle
    earlier_rate = rate
    rate = log(earlier / change) / log(2.0_wp)
    print '(i6, 2es13.3, f7.2)', n, drift, change, rate
  end do
  if (abs(rate) < tiny(rate) .and. drift < 0.01_wp) then
    print '(a)', 'the error is at round-off at once, so no order shows'
    stop
  end if
  if (.not. (max(rate, earlier_rate) > 4 - 0.5_wp .and. drift < 0.01_wp)) then
    print '(a)', 'order 4: NOT confirmed'
    stop 1
  end if
  print '(a)', 'order 4: confirmed'
end program
