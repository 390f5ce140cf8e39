/** Dimensions such as age or place, their levels, and the subscripts that pick elements of an array. Internal. */
package episweep.input.dimension;
