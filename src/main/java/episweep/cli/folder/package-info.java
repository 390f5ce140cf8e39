/** The commands that work on an existing output folder. Internal. */
package episweep.cli.folder;
