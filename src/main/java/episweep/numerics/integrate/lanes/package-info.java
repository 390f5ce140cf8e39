/** Many runs at once, one in each lane of the vector registers. Internal. */
package episweep.numerics.integrate.lanes;
