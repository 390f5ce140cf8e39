/** Which values each run of a sweep gets: grids, tables and samples. */
package episweep.design;
