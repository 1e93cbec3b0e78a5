! See driver.cpp.
module problems
  use nested, only: wp, potential_force_V1, potential_force_V2, potential_gradient_V1, &
                    potential_gradient_V2
  implicit none
  real(wp), parameter :: rate(3) = [0.5_wp, 1.0_wp, 1.5_wp], y0(3) = [1.0_wp, 0.75_wp, -0.5_wp]
  real(wp), parameter :: q0(2) = [1.0_wp, 0.5_wp], p0(2) = [-0.25_wp, 0.75_wp]
  real(wp) :: y(3) = y0
  integer :: counts(4)
contains
  subroutine turn(i, j, k, dt)
    integer, intent(in) :: i, j, k
    real(wp), intent(in) :: dt
    real(wp) :: angle
    angle = rate(i) * y(i) * dt
    y([j, k]) = y([j, k]) * cos(angle) + [y(k), -y(j)] * sin(angle)
  end subroutine

  subroutine theta_method(theta, dt)
    real(wp), intent(in) :: theta, dt
    real(wp) :: start(3), x(3)
    integer :: round
    start = y
    do round = 1, 60
      x = start + theta * (y - start)
      y = start + dt * (cshift(rate, 2) - cshift(rate, 1)) * cshift(x, 1) * cshift(x, 2)
    end do
  end subroutine

  subroutine a(dt)
    real(wp), intent(in) :: dt
    call turn(1, 2, 3, dt)
  end subroutine
  subroutine b(dt)
    real(wp), intent(in) :: dt
    call turn(2, 3, 1, dt)
  end subroutine
  subroutine c(dt)
    real(wp), intent(in) :: dt
    call turn(3, 1, 2, dt)
  end subroutine
  subroutine forward(dt)
    real(wp), intent(in) :: dt
    call theta_method(0.0_wp, dt)
  end subroutine
  subroutine midpoint(dt)
    real(wp), intent(in) :: dt
    call theta_method(0.5_wp, dt)
  end subroutine
  subroutine backward(dt)
    real(wp), intent(in) :: dt
    call theta_method(1.0_wp, dt)
  end subroutine

  subroutine slow(q, f)
    real(wp), intent(in) :: q(:)
    real(wp), intent(out) :: f(:)
    counts(1) = counts(1) + 1
    call potential_force_V1(q, f)
  end subroutine
  subroutine slow_gradient(q, f, g)
    real(wp), intent(in) :: q(:), f(:)
    real(wp), intent(out) :: g(:)
    counts(2) = counts(2) + 1
    call potential_gradient_V1(q, f, g)
  end subroutine
  subroutine fast(q, f)
    real(wp), intent(in) :: q(:)
    real(wp), intent(out) :: f(:)
    counts(3) = counts(3) + 1
    call potential_force_V2(q, f)
  end subroutine
  subroutine fast_gradient(q, f, g)
    real(wp), intent(in) :: q(:), f(:)
    real(wp), intent(out) :: g(:)
    counts(4) = counts(4) + 1
    call potential_gradient_V2(q, f, g)
  end subroutine

  subroutine show_body(name, n)
    character(*), intent(in) :: name
    integer, intent(in) :: n
    print *, name, n, y
    y = y0
  end subroutine
end module

program driver
  use problems
  implicit none
  real(wp) :: h, q(2), p(2), t
  integer :: n
  do n = 8, 16, 8
    h = 1.0_wp / n
    block
      use pairs, only: integrator, new_integrator
      type(integrator) :: s
      s = new_integrator()
      call s%advance_flows(a, b, c, h, n)
      call show_body('flows', n)
      call s%advance_adjoint(forward, backward, h, n)
      call show_body('adjoint', n)
    end block
    block
      use suzuki, only: integrator, new_integrator
      type(integrator) :: s
      s = new_integrator()
      call s%advance_symmetric(midpoint, h, n)
      call show_body('symmetric', n)
    end block
    block
      use processed, only: integrator, new_integrator
      type(integrator) :: s
      s = new_integrator()
      call s%preprocess_symmetric(midpoint, h)
      call s%advance_symmetric(midpoint, h, n)
      call s%postprocess_symmetric(midpoint, h)
      call show_body('processed-steps', n)
      call s%preprocess_flows(a, b, c, h)
      call s%advance_flows(a, b, c, h, n)
      call s%postprocess_flows(a, b, c, h)
      call show_body('processed-flows', n)
    end block
    block
      use nested, only: integrator, new_integrator
      type(integrator) :: s
      s = new_integrator(3)
      s%force_V1 => slow
      s%force_gradient_V1 => slow_gradient
      s%force_V2 => fast
      s%force_gradient_V2 => fast_gradient
      q = q0; p = p0; counts = 0
      call s%advance(q, p, h, n)
      print *, 'nested', n, q, p, counts
    end block
    block
      use driven, only: integrator, new_integrator, potential_force, potential_gradient
      type(integrator) :: s
      s = new_integrator()
      s%force => potential_force
      s%force_gradient => potential_gradient
      q = q0; p = p0; t = 0.25_wp
      call s%preprocess(q, p, t, h)
      call s%advance(q, p, t, h, n)
      call s%postprocess(q, p, t, h)
      print *, 'driven', n, q, p, t
    end block
    block
      use shaken, only: integrator, new_integrator, first => potential_force_V1, &
                        second => potential_force_V2
      type(integrator) :: s
      s = new_integrator(2)
      s%force_V1 => first
      s%force_V2 => second
      q = q0; p = p0; t = 0.25_wp
      call s%advance(q, p, t, h, n)
      print *, 'shaken', n, q, p, t
    end block
  end do
end program
