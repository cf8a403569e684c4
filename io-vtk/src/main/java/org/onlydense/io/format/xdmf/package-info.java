/** XDMF: XML that describes the arrays in HDF5 and other files. */
package org.onlydense.io.format.xdmf;
