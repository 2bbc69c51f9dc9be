/** Internal. Cryptographic randomness, and samplers that hit their probabilities exactly. */
package io.dptheilsen.random;
