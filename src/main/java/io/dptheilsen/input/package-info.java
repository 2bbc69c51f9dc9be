/** Internal. Reads tables as people save them, and writes CSV that is safe to open. */
package io.dptheilsen.input;
