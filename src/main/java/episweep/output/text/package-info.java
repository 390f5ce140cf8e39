/** The forms in which results are written out as text: JSON, HTML and English. Internal. */
package episweep.output.text;
