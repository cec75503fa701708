//! Runs on the program's allocator, whose large buffers must behave as any other.

#![cfg(target_os = "linux")]

#[path = "../src/allocator.rs"]
mod allocator;

const MEBIBYTE: usize = 1 << 20;

fn pattern(seed: u8, length: usize) -> Vec<u8> {
    let mut bytes = (0..251).map(|n| n ^ seed).collect::<Vec<u8>>().repeat(length / 251 + 1);
    bytes.truncate(length);
    bytes
}

#[test]
fn a_buffer_keeps_its_bytes_through_every_change_of_size() {
    let sizes = [100, MEBIBYTE - 1, MEBIBYTE, 2 * MEBIBYTE + 1, 9 * MEBIBYTE, 3 * MEBIBYTE, 100];
    std::thread::scope(|scope| {
        for seed in 0..4 {
            scope.spawn(move || {
                let expected = pattern(seed, 9 * MEBIBYTE);
                let mut buffer = Vec::new();
                for size in sizes.repeat(5) {
                    buffer.truncate(size);
                    buffer.reserve_exact(size - buffer.len());
                    buffer.extend_from_slice(&expected[buffer.len()..size]);
                    buffer.shrink_to_fit();
                    assert!(buffer == expected[..size], "at {size} bytes");
                }
            });
        }
    });
}

#[test]
fn zeroed_memory_does_not_show_a_freed_buffer() {
    drop(std::hint::black_box(vec![7u8; 4 * MEBIBYTE]));
    assert!(vec![0u8; 4 * MEBIBYTE].iter().all(|&byte| byte == 0));
}

#[test]
fn a_refused_growth_leaves_the_buffer_whole() {
    let mut buffer = pattern(1, 3 * MEBIBYTE);
    assert!(buffer.try_reserve_exact(isize::MAX as usize - 4 * MEBIBYTE).is_err());
    assert!(buffer == pattern(1, 3 * MEBIBYTE));
}
