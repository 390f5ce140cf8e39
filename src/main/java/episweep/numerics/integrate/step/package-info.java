/** The Runge–Kutta and Rosenbrock steps, their error norm and their step-size control. Internal. */
package episweep.numerics.integrate.step;
