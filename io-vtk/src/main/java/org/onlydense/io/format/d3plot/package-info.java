/** LS-DYNA's d3plot files, as its manual "LS-DYNA Database Binary Output Files" lays them out. */
package org.onlydense.io.format.d3plot;
