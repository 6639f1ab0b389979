// R looks for this function when it loads the package. The routines themselves are registered by src/rust/src/lib.rs.
void R_init_infomaprs_extendr(void *dll);

void R_init_infomaprs(void *dll) {
    R_init_infomaprs_extendr(dll);
}
