/** Users' files as text: encodings, YAML, places in a file, messages and limits. Internal. */
package episweep.input.text;
