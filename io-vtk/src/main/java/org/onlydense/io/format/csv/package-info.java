/** Makes arrays of a table with a row per particle. */
package org.onlydense.io.format.csv;
