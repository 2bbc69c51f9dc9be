/** Error bounds, the choice of theta, and simulations: what to expect before any eps is spent. */
package io.dptheilsen.planning;
