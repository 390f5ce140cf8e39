/** An output folder as files: its lock, and files that appear whole or not at all. Internal. */
package episweep.output.store.folder;
