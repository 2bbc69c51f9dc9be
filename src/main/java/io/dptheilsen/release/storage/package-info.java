/** Internal. Files that appear whole or not at all, on any file system that Spark reaches. */
package io.dptheilsen.release.storage;
