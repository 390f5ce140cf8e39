/** Which values each run of a sweep gets: grids, tables and samples. Internal. */
package episweep.input.design;
