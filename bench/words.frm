* The logarithm of CACACACACAC, the symmetric gradient scheme with 9 symbols, as words in T and V.
* It is a direct expansion, not an expert's, and stops short of commutators.
*   form -q -d DEGREE=9 words.frm
* With -d COMPARE=FILE it takes away the expression in that file, and counts the terms left.
#-
Off statistics;
Symbols h(:`DEGREE'), n, t1, t2, t3, v1, v2, v3, u1, u2, u3;
Functions T, V, Exponent, Pending;

#procedure exponential(exponent)
  Multiply right sum_(n, 0, `DEGREE', Exponent^n/fac_(n));
  repeat id, once Exponent = `exponent';
  .sort
#endprocedure
#procedure kick(i)
  #call exponential(h*v`i'*V + h^3*u`i'*(2*V*T*V - V*V*T - T*V*V))
#endprocedure

Local Product = 1;
#do i = 1, 3
  #call kick(`i')
  #call exponential(h*t`i'*T)
#enddo
#call kick(3)
#do i = 2, 1, -1
  #call exponential(h*t`i'*T)
  #call kick(`i')
#enddo
Bracket h;
.sort
Hide Product;
Local Logarithm = 0;

* Horner's rule in Product - 1. No term is formed that the later factors would push past the degree.
#do left = 1, `DEGREE'
  .sort
  Local Logarithm = (Logarithm - (-1)^{`DEGREE'-`left'+1}/{`DEGREE'-`left'+1})*Pending;
  #do have = 0, `left' - 1
    if (count(h, 1) == `have') id Pending = sum_(n, 1, {`left'-`have'}, h^n*Product[h^n]);
  #enddo
#enddo
.sort
#ifdef `COMPARE'
  Local Logarithm = Logarithm - (
  #include `COMPARE'
  );
  .sort
#endif
#$count = termsin_(Logarithm);
#write "%$ terms", $count
.end
