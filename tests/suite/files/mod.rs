//! Reading, saving and converting sheets.
