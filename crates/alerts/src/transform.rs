//! Suricata's transforms, which change a buffer before it is searched.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Transform {
    DotPrefix,
    Lower,
    Upper,
    StripSpace,
    CompressSpace,
    UrlDecode,
    LowerHeaderNames,
}

/// C's white space, which has the vertical tab too.
fn is_space(byte: u8) -> bool {
    matches!(byte, b'\t'..=b'\r' | b' ')
}

impl Transform {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "dotprefix" => Self::DotPrefix,
            "to_lowercase" => Self::Lower,
            "to_uppercase" => Self::Upper,
            "strip_whitespace" => Self::StripSpace,
            "compress_whitespace" => Self::CompressSpace,
            "url_decode" => Self::UrlDecode,
            "header_lowercase" => Self::LowerHeaderNames,
            _ => return None,
        })
    }

    fn apply(self, bytes: &[u8]) -> Vec<u8> {
        match self {
            _ if bytes.is_empty() => Vec::new(),
            Self::DotPrefix => [b".", bytes].concat(),
            Self::Lower => bytes.to_ascii_lowercase(),
            Self::Upper => bytes.to_ascii_uppercase(),
            Self::StripSpace => bytes.iter().copied().filter(|&byte| !is_space(byte)).collect(),
            Self::CompressSpace => {
                bytes.chunk_by(|&one, &next| is_space(one) && is_space(next)).map(|run| run[0]).collect()
            }
            Self::UrlDecode => {
                let spaced: Vec<u8> = bytes.iter().map(|&byte| if byte == b'+' { b' ' } else { byte }).collect();
                percent_encoding::percent_decode(&spaced).collect()
            }
            Self::LowerHeaderNames => {
                let mut lowered = bytes.to_vec();
                for line in lowered.split_mut(|&byte| byte == b'\n') {
                    line.split_mut(|&byte| byte == b':').take(1).for_each(<[u8]>::make_ascii_lowercase);
                }
                lowered
            }
        }
    }
}

pub(crate) fn transformed<'a>(transforms: &[Transform], bytes: &'a [u8]) -> Cow<'a, [u8]> {
    transforms.iter().fold(bytes.into(), |bytes, transform| transform.apply(&bytes).into())
}
