/** Arrays over dimensions: their values from lists and data files, and formulas written out for every level. Internal. */
package episweep.input.array;
