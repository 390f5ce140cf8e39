/** What all commands share: their streams, exit codes, signals and the display of progress. Internal. */
package episweep.cli.console;
