#include "formats/formcalc/routines.h"

// The drivers define macros such as k, s and e, and a model may add its own. So no local variable
// has such a name, and the name of each array ends in an underscore.
namespace nlgf::formcalc {

std::string_view checking_routines() {
  return R"(* Reports the first variable that is not set, not finite, or not real
* where it must be.

      subroutine nlgf_check(modulus, label, fail)
      implicit none
      RealType modulus
      character*(*) label
      integer fail

      if( fail .ne. 0 .or. modulus .lt. 1D120 ) return
      print *, "The parameter ", label, " has no valid value"
      fail = 1
      end


* Reports a derived variable that has changed since it was computed.

      subroutine nlgf_watch(now, last, label, fail)
      implicit none
      ComplexType now, last
      character*(*) label
      integer fail

      if( .not. abs(now - last) .gt. 1D-12*abs(last) ) return
      print *, "The parameter ", label, " is derived: set its inputs"
      fail = 1
      end
)";
}

std::string_view diagonalising_routines() {
  return R"(* An entry of a mixing matrix that the model declares real.

      RealType function nlgf_real(z)
      implicit none
      ComplexType z

      nlgf_real = Re(z)
      if( abs(z - nlgf_real) .gt. 1D-9 ) nlgf_real = 1D123
      end


* Masses in ascending order, and mixing matrices:
*   hermitian   U M U^+ = diag(m^2)
*   symmetric   U^* M U^+ = diag(m)
*   general     U^* M V^+ = diag(m)
* M is never squared. The last two problems are those of hermitian
* matrices of twice the size, whose eigenvalues are m and -m:
*   ((Re M, -Im M), (-Im M, -Re M)) and ((0, M), (M^+, 0)).

      subroutine nlgf_diagonalise(problem, n, ld, m_, mass_, u_, v_)
      implicit none
      integer, parameter :: wp = max(selected_real_kind(30), kind(1D0))
      character*(*) problem
      integer n, ld
      ComplexType m_(ld,ld), u_(ld,ld), v_(ld,ld)
      RealType mass_(ld)

      complex(wp), parameter :: i = (0, 1)
      complex(wp) a_(2*n,2*n), z_(2*n,2*n), phase, nlgf_phase
      complex(wp) left_(n,n), right_(n,n)
      real(wp) value_(2*n), value
      integer nz, row

      a_ = 0
      nz = 2*n
      if( problem .eq. "hermitian" ) then
        nz = n
        a_(:n,:n) = m_(:n,:n)
      else if( problem .eq. "symmetric" ) then
        a_(:n,:n) = real(m_(:n,:n))
        a_(:n,n+1:) = -aimag(m_(:n,:n))
        a_(n+1:,:n) = a_(:n,n+1:)
        a_(n+1:,n+1:) = -a_(:n,:n)
      else
        a_(:n,n+1:) = m_(:n,:n)
        a_(n+1:,:n) = conjg(transpose(m_(:n,:n)))
      endif
      call nlgf_jacobi(nz, 2*n, a_, value_, z_)

      if( problem .eq. "symmetric" )
     &  z_(:n,:) = z_(:n,:) + i*z_(n+1:,:)
      call nlgf_basis(n, nz, z_(:n,:), left_)
      right_ = left_
      if( problem .eq. "general" )
     &  call nlgf_basis(n, nz, z_(n+1:,:), right_)

* The phase of a row makes its largest entry real and positive. If the
* mass fixes that phase up to a sign, it makes the real part positive,
* or else the imaginary part.

      do row = 1, n
        value = value_(nz-n+row)
        mass_(row) = real(abs(value), kind(mass_))
        phase = nlgf_phase(n, conjg(right_(:,row)))
        if( problem .eq. "hermitian" ) then
          mass_(row) = real(sqrt(max(value, 0._wp)), kind(mass_))
          if( value .lt. -1D-14*maxval(abs(value_(:n))) )
     &      mass_(row) = 1D123
        else if( problem .eq. "symmetric" .and. value .gt. 0 ) then
          if( abs(real(phase)) .lt. 1D-6 ) phase = -i*phase
          phase = sign(1._wp, real(phase))
        endif
        v_(row,:n) = cmplx(conjg(right_(:,row))/phase, kind=kind(v_))
        if( problem .eq. "general" ) then
          if( value .le. 0 ) phase = 1/nlgf_phase(n, left_(:,row))
          u_(row,:n) = cmplx(left_(:,row)*phase, kind=kind(u_))
        else
          u_(row,:n) = v_(row,:n)
        endif
      enddo
      end


* The eigenvalues of a hermitian matrix in ascending order, and its
* eigenvectors as columns, by Jacobi rotations. Rotating the largest
* entries away first keeps the digits of small eigenvalues.

      subroutine nlgf_jacobi(n, ld, a_, value_, z_)
      implicit none
      integer, parameter :: wp = max(selected_real_kind(30), kind(1D0))
      integer n, ld
      complex(wp) a_(ld,ld), z_(ld,ld)
      real(wp) value_(ld)

      complex(wp) sine, old_(n)
      real(wp) off, largest, threshold, gap, tangent, cosine
      integer sweep, p, q

      z_ = 0
      do p = 1, n
        z_(p,p) = 1
        value_(p) = real(a_(p,p))
      enddo

      threshold = huge(off)
      do sweep = 1, 2000
        largest = 0
        do q = 2, n
          do p = 1, q - 1
            off = abs(a_(p,q))
            if( off**2 .le. epsilon(off)**2*abs(value_(p)*value_(q)) )
     &        cycle
            if( off .gt. largest ) largest = off
            if( .not. off .ge. threshold ) cycle
            gap = (value_(q) - value_(p))/2
            tangent = sign(off, gap)/(abs(gap) + hypot(gap, off))
            cosine = 1/sqrt(1 + tangent**2)
            sine = cosine*tangent*a_(p,q)/off
            value_(p) = value_(p) - tangent*off
            value_(q) = value_(q) + tangent*off
            old_ = a_(:n,p)
            a_(:n,p) = cosine*old_ - conjg(sine)*a_(:n,q)
            a_(:n,q) = cosine*a_(:n,q) + sine*old_
            a_(p,:n) = conjg(a_(:n,p))
            a_(q,:n) = conjg(a_(:n,q))
            a_(p,q) = 0
            a_(q,p) = 0
            old_ = z_(:n,p)
            z_(:n,p) = cosine*old_ - conjg(sine)*z_(:n,q)
            z_(:n,q) = cosine*z_(:n,q) + sine*old_
          enddo
        enddo
        if( largest .le. 0 ) exit
        threshold = largest/8
      enddo
      if( largest .gt. 0 ) value_ = 1D246

      do q = 2, n
        do p = q, 2, -1
          if( value_(p-1) .le. value_(p) ) exit
          value_(p-1:p) = value_(p:p-1:-1)
          z_(:,p-1:p) = z_(:,p:p-1:-1)
        enddo
      enddo
      end


* Orthonormal columns from the last of the nz columns of z. Of those
* that belong to zero masses, only every other one is independent.

      subroutine nlgf_basis(n, nz, z_, basis_)
      implicit none
      integer, parameter :: wp = max(selected_real_kind(30), kind(1D0))
      integer n, nz
      complex(wp) z_(n,nz), basis_(n,n)

      complex(wp) new_(n)
      real(wp) norm
      integer next, p, q

      basis_ = 0
      next = n
      do p = nz, 1, -1
        new_ = z_(:,p)
        do q = next + 1, n
          new_ = new_ - dot_product(basis_(:,q), new_)*basis_(:,q)
        enddo
        norm = real(dot_product(new_, new_))
        if( 4*n*norm .lt. 1 ) cycle
        basis_(:,next) = new_/sqrt(norm)
        next = next - 1
        if( next .eq. 0 ) exit
      enddo
      end


* The phase of the first entry that is the largest to six digits.

      function nlgf_phase(n, row_)
      implicit none
      integer, parameter :: wp = max(selected_real_kind(30), kind(1D0))
      integer n, p
      complex(wp) nlgf_phase, row_(n)

      do p = 1, n - 1
        if( abs(row_(p)) .ge. (1 - 1D-6)*maxval(abs(row_)) ) exit
      enddo
      nlgf_phase = row_(p)/abs(row_(p))
      end
)";
}

} // namespace nlgf::formcalc
