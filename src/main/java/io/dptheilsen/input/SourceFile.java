package io.dptheilsen.input;

import java.io.Serializable;
import java.net.URI;
import java.util.Map;

/**
 * One file of the input.
 *
 * @param name how messages call it
 * @param folderColumns the values that folders named {@code column=value} give to all its rows
 */
record SourceFile(URI uri, String name, long length, Map<String, String> folderColumns)
    implements Serializable {}
