//! Bytes as one integer.

use crate::error::{Result, error};
use crate::order::Order;

pub fn to_uint(bytes: &[u8], order: Order) -> Result<u64> {
    if !(1..=8).contains(&bytes.len()) {
        return Err(error!(Value, "an integer has 1 to 8 bytes, not {}", bytes.len()));
    }
    let shift_in = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
    Ok(match order {
        Order::Little => bytes.iter().rev().fold(0, shift_in),
        Order::Big => bytes.iter().fold(0, shift_in),
    })
}

pub fn to_int(bytes: &[u8], order: Order) -> Result<i64> {
    let bits = to_uint(bytes, order)?;
    let unused = 64 - 8 * bytes.len();
    Ok((bits << unused).cast_signed() >> unused)
}
