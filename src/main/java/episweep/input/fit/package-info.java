/** What a job asks to fit: the unknowns, the data, and what the model says of them. Internal. */
package episweep.input.fit;
